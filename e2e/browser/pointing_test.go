package browser

import (
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/classic"
	"github.com/captcha/captcha/kinds"
)

func TestPointerKindsByEveryHand(t *testing.T) {
	s := newSite(t, nil)
	for _, screen := range []struct {
		name, query, scheme string
		width, height       int64
	}{
		{"phone", "", "light", 320, 640},
		// A window of 1280x800 at 200% zoom has half as many CSS pixels, each twice as dense.
		{"zoomed", "&lang=ar&dir=rtl", "dark", 640, 400},
	} {
		b := newTab(t)
		b.prefer(screen.scheme)
		b.do(chromedp.EmulateViewport(screen.width, screen.height, chromedp.EmulateScale(2), chromedp.EmulateTouch))
		for _, kind := range []string{"click", "slide", "rotate"} {
			w := s.open(b, "kind="+kind+screen.query)
			for _, h := range []hand{byTouch, byTaps, byMouse, byKeyboard} {
				t.Run(fmt.Sprint(screen.name, "/", kind, "/", h), func(t *testing.T) {
					b.t = t
					answer, prompt := w.answer()
					if h == byTouch {
						w.screenshot(fmt.Sprint(kind, "-", screen.name))
					}
					w.point(h, answer, prompt)
					w.screenshot(fmt.Sprint(kind, "-", screen.name, "-", h))
					if h == byKeyboard {
						w.audit()
						w.press(kb.Enter)
					} else {
						w.push(h, ".verify")
					}
					w.await("['passed', 'error'].includes(query(%q).state) || events.some((e) => e.startsWith('fail'))", w.host())
					assert.Equal(t, []string{"challenge", "pass"}, w.events())
					w.run("query(%q).reset(); events.length = 0", w.host())
				})
				b.t = t
			}
		}
	}
}

func TestAPointedAnswerCanBeCorrected(t *testing.T) {
	s := newSite(t, func(c *setup) {
		c.manager.Kinds = append(c.manager.Kinds, challenge.Must(kinds.Builtin().New("slide+pow", `{"pow": {"hashes": 1000}}`)))
	})
	w := s.open(newTab(t), "kind=click")
	answer, prompt := w.answer()
	pins := func() int {
		return evaluate[int](w.tab, "query(%q).querySelectorAll('.pin').length", w.part(".picture"))
	}
	for _, x := range []int{40, 120, 200, 120} { // the last takes back the second and third
		w.stroke(byMouse, prompt, image.Pt(x, 100))
	}
	w.stroke(byMouse, prompt, image.Pt(160, 20)) // the row is no place to choose
	assert.Equal(t, 1, pins())
	w.click(w.part(".verify"))
	assert.Equal(t, "Finish your selection in the picture first.", w.status())
	w.click(w.part(".undo"))
	assert.Zero(t, pins())
	w.point(byMouse, answer, prompt)
	w.click(w.part(".verify"))
	w.awaitState("passed")

	s.open(w.tab, "kind=slide%2Bpow")
	_, prompt = w.answer()
	home := middleOfBox(prompt.Piece.Box)
	w.stroke(byMouse, prompt, home, home.Sub(image.Pt(0, 90)), home.Add(image.Pt(50, 0)))
	w.click(w.part(".verify"))
	assert.Equal(t, "Move the piece first.", w.status(), "dropped in the tray, it is no answer")
	w.stroke(byMouse, prompt, image.Pt(3, 3))
	w.replacing(func() { w.click(w.part(".verify")) })
	assert.Equal(t, "Attempts left: 3", w.attempts())
	w.do(chromedp.EmulateViewport(900, 1001, chromedp.EmulateScale(2)))
	w.await("query(%q).width === %d", w.part(".piece canvas"), 2*prompt.Piece.Box.Width)
	w.solveByMouse()
}

func TestAPointerKindIsAPuzzleOfTheRisingPrice(t *testing.T) {
	auto := alwaysAPuzzle()
	auto.Puzzles = []challenge.Kind{challenge.Must(kinds.Builtin().New("rotate", ""))}
	s := newPricedSite(t, auto, nil)
	w := s.open(newTab(t), "")
	w.click("[name=name]")
	w.solveByMouse()
	w.click(".send")
	w.awaitAccepted("")

	w.disableScripts()
	s.open(w.tab, "")
	assert.Equal(t, "This check needs JavaScript.", w.text(".captcha-notice"))
}

// dot is a site's own kind: a white dot to point at, by an input that the test chooses.
type dot struct {
	input challenge.Input
	at    image.Point
}

func (d dot) Name() string { return "dot-" + string(d.input) }

func (d dot) Generate(seed challenge.Seed) challenge.Puzzle {
	rng := seed.Rand("answer")
	return dot{d.input, image.Pt(10+rng.IntN(180), 10+rng.IntN(80))}
}

func (d dot) Verify(seed challenge.Seed, response string) error {
	return challenge.MatchPoints(response, 5, d.Generate(seed).(dot).at)
}

func (d dot) Solution() string { return fmt.Sprint(d.at.X, d.at.Y) }

func (d dot) Prompt() challenge.Prompt {
	points := &challenge.Points{Count: 1, Area: challenge.Box{Width: 200, Height: 100}}
	return challenge.Prompt{Instruction: "Select the dot.", MediaType: "image/png", Width: 200, Height: 100, Input: d.input, Points: points}
}

func (d dot) Render(w io.Writer) error {
	picture := image.NewGray(image.Rect(0, 0, 200, 100))
	picture.Set(d.at.X, d.at.Y, color.White)
	return png.Encode(w, picture)
}

func TestASitesOwnPointerKindWorksAndAnUnknownInputIsAnError(t *testing.T) {
	s := newSite(t, func(c *setup) {
		c.manager.Kinds = []challenge.Kind{dot{input: challenge.InputPoints}, dot{input: "swipe"}, challenge.Must(classic.New(nil))}
	})
	w := s.open(newTab(t), "")
	w.solveByMouse()

	s.open(w.tab, "kind=dot-swipe")
	w.awaitState("error")
	assert.Equal(t, "This type of challenge cannot be shown here.", w.status())
	const cause = `the kind "dot-swipe" asks for the input "swipe", which this widget does not know`
	assert.Equal(t, cause, w.text(w.part(".detail")))
	assert.Equal(t, []string{"error:unknown_input"}, w.events())
	assert.True(t, evaluate[bool](w.tab, "!query(%q)", w.part("input")))
	w.audit()
	w.screenshot("unknown-input")
	w.click(w.part(".toggle"))
	w.click(w.part("[value=classic]"))
	w.solveByMouse()
}

func TestAMovingPictureWaitsAndPauses(t *testing.T) {
	s, b := newSite(t, nil), newTab(t) // which prefers reduced motion
	b.resize(320, 640)
	w := s.open(b, "kind=motion")
	w.awaitState("ready")
	moves := func() bool {
		shown := evaluate[[]bool](b, "[%q, %q].map((path) => query(path).checkVisibility())", w.part("img"), w.part(".still"))
		assert.NotEqual(t, shown[0], shown[1])
		return shown[0]
	}
	assert.False(t, moves())
	assert.True(t, evaluate[bool](b, "query(%q).checkVisibility()", w.part(".hint")), "it offers another kind")
	w.audit()
	w.screenshot("motion-held")
	w.click(w.part(".pause"))
	assert.True(t, moves())
	w.press(" ")
	assert.False(t, moves())

	b.succeed(chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{
		{Name: "prefers-reduced-motion", Value: "no-preference"},
	}}))
	w.replacing(func() { w.click(w.part(".renew")) })
	assert.True(t, moves())
	w.screenshot("motion-playing")
	b.prefer("light")
	w.await("query(%q).checkVisibility()", w.part(".still"))
}
