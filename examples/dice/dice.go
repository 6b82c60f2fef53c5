package main

import (
	"image/color"
	"io"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/raster"
)

// Sizes are in CSS pixels.
const (
	count, pitch  = 5, 56
	width, height = count * pitch, 72
	halfSide      = 18
	pipStep       = 10 // from the middle of a face to an outer pip
)

// Dice is a challenge.Kind that asks for the pips on five dice.
type Dice struct{}

// Name is what clients and stored records call the kind.
func (Dice) Name() string { return "dice" }

// Label is what a person sees when choosing among kinds.
func (Dice) Label(language string) string { return "Dice" }

// Generate is called often, so it draws nothing.
func (Dice) Generate(seed challenge.Seed) challenge.Puzzle { return throw{seed} }

// Verify works the solution out again, since nothing is stored.
func (Dice) Verify(seed challenge.Seed, response string) error {
	return challenge.Matcher{}.Match(response, throw{seed}.Solution())
}

// throw is one puzzle.
type throw struct{ seed challenge.Seed }

func (t throw) Prompt() challenge.Prompt {
	return challenge.Prompt{
		Instruction: "Type the number of dots on each die, from left to right.", Language: "en",
		MediaType: "image/png", Width: width, Height: height, Input: challenge.InputDigits,
	}
}

func (t throw) Solution() string {
	rng, digits := t.seed.Rand("answer"), make([]byte, count)
	for i := range digits {
		digits[i] = '1' + byte(rng.IntN(6))
	}
	return string(digits)
}

func (t throw) Render(w io.Writer) error {
	paper, navy := color.RGBA{250, 248, 240, 255}, color.RGBA{20, 50, 110, 255}
	palette, err := raster.NewPalette(paper, nil, []color.RGBA{navy})
	if err != nil {
		return err
	}
	canvas, err := raster.NewCanvas(width, height, 1, palette)
	if err != nil {
		return err
	}
	rng := t.seed.Rand("picture")
	for i, digit := range t.Solution() {
		turn := raster.Rotate(raster.Between(rng, 0, raster.Int(90)))
		middle := raster.Pt(pitch/2+i*pitch, height/2-6+rng.IntN(13))
		drawDie(canvas, int(digit-'0'), turn.Then(raster.Translate(middle)), palette.Ink(0))
	}
	return canvas.EncodePNG(w)
}

func drawDie(canvas *raster.Canvas, pips int, place raster.Affine, ink raster.Ink) {
	at := func(x, y, step int) raster.Point { return place.Apply(raster.Pt(x*step, y*step)) }
	corner := func(x, y int) raster.Point { return at(x, y, halfSide) }
	canvas.Polyline([]raster.Point{corner(-1, -1), corner(1, -1), corner(1, 1), corner(-1, 1), corner(-1, -1)}, raster.Int(3), ink)

	// An odd face has a pip in the middle. All others come in opposite pairs.
	if pips%2 == 1 {
		canvas.Dot(at(0, 0, pipStep), raster.Int(4), ink)
	}
	for _, pip := range [][2]int{{1, 1}, {1, -1}, {1, 0}}[:pips/2] {
		canvas.Dot(at(pip[0], pip[1], pipStep), raster.Int(4), ink)
		canvas.Dot(at(-pip[0], -pip[1], pipStep), raster.Int(4), ink)
	}
}
