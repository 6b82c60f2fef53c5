package captchatest_test

import (
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/pow"
)

// spot is a pointer kind as a user would write it: tap the one white dot.
type spot struct {
	at        image.Point
	tolerance int
	change    func(*challenge.Prompt)
}

func (spot) Name() string { return "spot" }

func (s spot) place(seed challenge.Seed) image.Point {
	rng := seed.Rand("answer")
	return image.Pt(10+rng.IntN(80), 10+rng.IntN(40))
}

func (s spot) Generate(seed challenge.Seed) challenge.Puzzle {
	s.at = s.place(seed)
	return s
}

func (s spot) Verify(seed challenge.Seed, response string) error {
	return challenge.MatchPoints(response, s.tolerance, s.place(seed))
}

func (s spot) Solution() string { return fmt.Sprint(s.at.X, s.at.Y) }

func (s spot) Prompt() challenge.Prompt {
	prompt := challenge.Prompt{
		Instruction: "Tap the dot.", MediaType: "image/png", Width: 100, Height: 60,
		Input: challenge.InputPoints, Points: &challenge.Points{Count: 1, Area: challenge.Box{Width: 100, Height: 60}},
	}
	if s.change != nil {
		s.change(&prompt)
	}
	return prompt
}

func (s spot) Render(w io.Writer) error {
	picture := image.NewGray(image.Rect(0, 0, 100, 60))
	picture.Set(s.at.X, s.at.Y, color.White)
	return png.Encode(w, picture)
}

// tolerantSpot says that its tolerance is 5.
type tolerantSpot struct{ spot }

func (s tolerantSpot) Borderline(seed challenge.Seed) (near, wrong []string) {
	at := s.place(seed)
	return []string{fmt.Sprint(at.X+3, at.Y-4)}, []string{fmt.Sprint(at.X+6, at.Y)}
}

func withWork(kind challenge.Kind) challenge.Kind {
	return challenge.Must(pow.New(&pow.Options{Kind: kind, Targets: 2, Hashes: 100}))
}

func TestAUsersPointerKindIsChecked(t *testing.T) {
	for _, wrap := range []func(challenge.Kind) challenge.Kind{func(kind challenge.Kind) challenge.Kind { return kind }, withWork} {
		check := func(kind challenge.Kind) error { return captchatest.CheckKind(wrap(kind), nil) }
		assert.NoError(t, check(spot{tolerance: 5}))
		assert.NoError(t, check(tolerantSpot{spot{tolerance: 5}}))
		assert.ErrorContains(t, check(tolerantSpot{spot{tolerance: 4}}), "a near response passes")
		assert.ErrorContains(t, check(tolerantSpot{spot{tolerance: 6}}), "a changed response is ErrWrong")
		assert.ErrorContains(t, check(spot{tolerance: 40}), "must be a challenge.Tolerant")
	}
}

func TestUnsoundGeometryIsNamed(t *testing.T) {
	disc := func(box challenge.Box) func(*challenge.Prompt) {
		return func(p *challenge.Prompt) {
			p.Input, p.Points, p.Angles = challenge.InputAngles, nil, &challenge.Angles{Discs: []challenge.Box{box}}
		}
	}
	for want, change := range map[string]func(*challenge.Prompt){
		`its Input is "swipe", which no client`: func(p *challenge.Prompt) { p.Input = "swipe" },
		"InputPoints and Points go together":    func(p *challenge.Prompt) { p.Points = nil },
		"InputPiece and Piece go together":      func(p *challenge.Prompt) { p.Input, p.Points = challenge.InputPiece, nil },
		"needs a picture":                       func(p *challenge.Prompt) { p.MediaType = "audio/wav" },
		"leaves the picture of 100x60":          func(p *challenge.Prompt) { p.Points.Area.X = 1 },
		"lies outside Area":                     func(p *challenge.Prompt) { p.Points.Area.Width = 10 },
		"asks for 4 whole numbers":              func(p *challenge.Prompt) { p.Points.Count = 2 },
		"is not square":                         disc(challenge.Box{Width: 20, Height: 30}),
		"asks for 1 whole numbers":              disc(challenge.Box{Width: 20, Height: 20}),
	} {
		assert.ErrorContains(t, captchatest.CheckKind(spot{tolerance: 5, change: change}, nil), want)
	}
}

// digit is a kind whose answer is one character.
type digit struct{ value int }

func (digit) Name() string { return "digit" }

func (digit) Generate(seed challenge.Seed) challenge.Puzzle {
	return digit{seed.Rand("answer").IntN(10)}
}

func (d digit) Verify(seed challenge.Seed, response string) error {
	return challenge.Matcher{}.Match(response, d.Generate(seed).Solution())
}

func (d digit) Solution() string { return fmt.Sprint(d.value) }

func (digit) Prompt() challenge.Prompt {
	return challenge.Prompt{Instruction: "Copy it.", MediaType: "text/plain", Input: challenge.InputDigits}
}

func (d digit) Render(w io.Writer) error {
	_, err := fmt.Fprint(w, d.value)
	return err
}

func TestAnAnswerOfOneCharacterMayHaveWorkAdded(t *testing.T) {
	assert.NoError(t, captchatest.CheckKind(digit{}, nil))
	assert.NoError(t, captchatest.CheckKind(withWork(digit{}), nil))
}
