package browser

import (
	"fmt"
	"image"
	"math"
	"strconv"
	"strings"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/captcha/captcha/challenge"
)

// hand is a way to answer a kind that is answered by pointing.
type hand string

const (
	byMouse    hand = "mouse"
	byTouch    hand = "touch"
	byTaps     hand = "taps" // a finger that never drags
	byKeyboard hand = "keyboard"
)

// The steps of the widget's arrow keys, sliders and buttons.
const keyStep, sliderStep, nudgeStep, turnStep = 6, 5, 3, 10

func middleOfBox(box challenge.Box) image.Point {
	return image.Pt(box.X+box.Width/2, box.Y+box.Height/2)
}

// stroke puts a pointer down at the first place of the picture, and lifts it at the last.
func (w widget) stroke(h hand, prompt challenge.Prompt, places ...image.Point) {
	w.t.Helper()
	w.run("query(%q).scrollIntoView({block: 'center'})", w.part(".picture"))
	w.aim(w.part(".picture"))
	frame := evaluate[map[string]float64](w.tab, "query(%q).getBoundingClientRect().toJSON()", w.part(".picture"))
	zoom := frame["width"] / float64(prompt.Width)
	var x, y float64
	for i, place := range places {
		x, y = frame["left"]+float64(place.X)*zoom, frame["top"]+float64(place.Y)*zoom
		switch {
		case h != byMouse && i == 0:
			w.touch(input.DispatchTouchEventTypeTouchStart, &input.TouchPoint{X: x, Y: y})
		case h != byMouse:
			w.touch(input.DispatchTouchEventTypeTouchMove, &input.TouchPoint{X: x, Y: y})
		case i == 0:
			w.do(chromedp.MouseEvent("mousePressed", x, y, chromedp.ButtonLeft, chromedp.ClickCount(1)))
		default:
			w.do(chromedp.MouseEvent("mouseMoved", x, y, chromedp.ButtonLeft))
		}
	}
	if h == byMouse {
		w.do(chromedp.MouseEvent("mouseReleased", x, y, chromedp.ButtonLeft, chromedp.ClickCount(1)))
	} else {
		w.touch(input.DispatchTouchEventTypeTouchEnd)
	}
}

func (b *tab) touch(event input.DispatchTouchEventType, points ...*input.TouchPoint) {
	b.t.Helper()
	b.succeed(chromedp.Call(b.ctx, input.DispatchTouchEvent, input.DispatchTouchEventParams{Type: event, TouchPoints: append([]*input.TouchPoint{}, points...)}))
}

// clicking runs an action and waits for its click, which follows a tap a little later.
func (b *tab) clicking(action func()) {
	b.t.Helper()
	b.run("window.hasClicked = false; addEventListener('click', () => { window.hasClicked = true; }, {once: true, capture: true})")
	action()
	b.await("window.hasClicked")
}

// push presses a button of the widget.
func (w widget) push(h hand, name string) {
	w.t.Helper()
	if h == byMouse {
		w.click(w.part(name))
		return
	}
	x, y := w.aim(w.part(name))
	w.clicking(func() {
		w.touch(input.DispatchTouchEventTypeTouchStart, &input.TouchPoint{X: x, Y: y})
		w.touch(input.DispatchTouchEventTypeTouchEnd)
	})
}

// steer presses the arrow keys that lead nearest to a place, and returns where they do.
func (w widget) steer(from, to image.Point) image.Point {
	steps := func(distance int, back, forth string) int {
		n := int(math.Round(float64(distance) / keyStep))
		w.press(strings.Repeat(back, max(-n, 0)) + strings.Repeat(forth, max(n, 0)))
		return n * keyStep
	}
	return from.Add(image.Pt(steps(to.X-from.X, kb.ArrowLeft, kb.ArrowRight), steps(to.Y-from.Y, kb.ArrowUp, kb.ArrowDown)))
}

// point gives an answer without sending it.
func (w widget) point(h hand, answer string, prompt challenge.Prompt) {
	w.t.Helper()
	var numbers []int
	for field := range strings.FieldsSeq(answer) {
		numbers = append(numbers, challenge.Must(strconv.Atoi(field)))
	}
	switch {
	case prompt.Points != nil:
		w.choosePoints(h, prompt, numbers)
	case prompt.Piece != nil:
		w.placePiece(h, prompt, image.Pt(numbers[0], numbers[1]))
	default:
		for i, turn := range numbers {
			w.turnDisc(h, prompt, i, turn)
		}
	}
}

func (w widget) choosePoints(h hand, prompt challenge.Prompt, numbers []int) {
	aim := middleOfBox(prompt.Points.Area)
	for i := 0; i < len(numbers); i += 2 {
		if place := image.Pt(numbers[i], numbers[i+1]); h == byKeyboard {
			w.tabTo(w.part(".surface"))
			aim = w.steer(aim, place)
			w.press(" ")
		} else {
			w.clicking(func() { w.stroke(h, prompt, place) })
		}
	}
}

func (w widget) placePiece(h hand, prompt challenge.Prompt, place image.Point) {
	home, area := middleOfBox(prompt.Piece.Box), prompt.Piece.Area
	switch h {
	case byKeyboard:
		w.tabTo(w.part(".piece"))
		w.press(kb.ArrowUp) // into the picture
		w.steer(image.Pt(home.X, area.Y+area.Height-1), place)
	case byTaps: // too far off to pass, until the buttons have moved it
		w.clicking(func() { w.stroke(h, prompt, place.Add(image.Pt(-3*nudgeStep, 2*nudgeStep))) })
		for _, way := range strings.Fields("right right right up up") {
			w.push(h, ".nudge."+way)
		}
	default:
		grip := image.Pt(9, -7)
		w.stroke(h, prompt, home.Add(grip), home.Add(place).Div(2), place.Add(grip))
	}
}

func (w widget) turnDisc(h hand, prompt challenge.Prompt, i, turn int) {
	disc, dial := prompt.Angles.Discs[i], fmt.Sprintf(".dial:nth-child(%d) ", i+1)
	at := func(bearing int) image.Point {
		sin, cos := math.Sincos(float64(bearing) * math.Pi / 180)
		reach := 0.4 * float64(disc.Width)
		return middleOfBox(disc).Add(image.Pt(int(reach*sin), int(-reach*cos)))
	}
	switch h {
	case byKeyboard:
		w.tabTo(w.part(dial + "input"))
		if steps := (turn + sliderStep/2) / sliderStep; turn <= 180 {
			w.press(strings.Repeat(kb.ArrowRight, steps))
		} else {
			w.press(strings.Repeat(kb.ArrowLeft, 360/sliderStep-steps))
		}
	case byTaps: // beside the object's top, and then the rest by a button
		w.clicking(func() { w.stroke(h, prompt, at(2*turnStep-turn)) })
		w.push(h, dial+".turn_right")
		w.push(h, dial+".turn_right")
	default:
		w.stroke(h, prompt, at(70), at(70+turn/2), at(70+turn))
	}
}
