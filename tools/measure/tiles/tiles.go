// Package tiles measures how often a program that holds the built-in pictures
// finds the right cell of a twostep puzzle, by nearest-neighbour matching.
package tiles

import (
	"fmt"
	"image"
	"math"
	"strconv"
	"strings"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/picturebank"
	"github.com/captcha/captcha/twostep"
)

// Control returns options under which pictures are only moved, scaled and
// mirrored, and characters stand upright and clean.
func Control() *twostep.Options {
	return &twostep.Options{Tilt: -1, Tint: -1, Clutter: -1, Distortion: -1}
}

// Result counts what a [Matcher] got right.
type Result struct {
	Puzzles int
	// Cells is the number in which it picked the right cell.
	Cells int
}

// Measure runs a matcher over puzzles with the seeds "tiles-0", "tiles-1" and
// so on. Nil options are the defaults.
func Measure(options *twostep.Options, puzzles int) (Result, error) {
	kind, err := twostep.New(options)
	if err != nil {
		return Result{}, err
	}
	matcher, err := NewMatcher()
	if err != nil {
		return Result{}, err
	}
	result := Result{Puzzles: puzzles}
	for i := range puzzles {
		puzzle := kind.Generate(challenge.SeedOf(fmt.Sprint("tiles-", i)))
		cell, err := matcher.Pick(puzzle.(challenge.Picture).Image(), puzzle.(challenge.Localized).PromptIn("en"))
		if err != nil {
			return Result{}, err
		}
		if strings.HasPrefix(puzzle.Solution(), strconv.Itoa(cell)+" ") {
			result.Cells++
		}
	}
	return result, nil
}

// Matcher sees only what a client sees. It is safe for concurrent use.
type Matcher struct {
	bank      *picturebank.Bank
	templates []template
}

// NewMatcher poses every built-in picture at several angles, plain and mirrored.
func NewMatcher() (*Matcher, error) {
	bank := picturebank.Builtin()
	templates, err := poseAll(bank)
	return &Matcher{bank, templates}, err
}

// Pick returns the number, from 1, of the cell that looks most like an answer to
// an English prompt and least like any other object.
func (m *Matcher) Pick(picture image.Image, prompt challenge.Prompt) (int, error) {
	answers := m.answers(prompt.Instruction)
	if answers == nil || prompt.Grid == nil {
		return 0, fmt.Errorf("tiles: %q is no question of the built-in bank", prompt.Instruction)
	}
	scale, best, bestScore := picture.Bounds().Dx()/prompt.Width, 0, math.Inf(1)
	for i, cell := range prompt.Grid.Cells {
		box := cell.Box
		seen := describe(picture, image.Rect(box.X*scale, box.Y*scale, (box.X+box.Width)*scale, (box.Y+box.Height)*scale))
		toAnswer, toOther := math.MaxInt, math.MaxInt
		for t := range m.templates {
			nearest := &toOther
			if answers[m.templates[t].object] == picturebank.Yes {
				nearest = &toAnswer
			}
			*nearest = seen.distance(&m.templates[t].thumbnail, *nearest)
		}
		if score := float64(toAnswer+1) / float64(toOther+1); score < bestScore {
			best, bestScore = i+1, score
		}
	}
	return best, nil
}

// answers looks the question up in the bank.
func (m *Matcher) answers(instruction string) []picturebank.Verdict {
	for _, property := range m.bank.Properties {
		if strings.HasPrefix(instruction, property.Questions["en"]) {
			return property.Verdicts
		}
	}
	for i, object := range m.bank.Objects {
		if strings.Contains(instruction, " shows "+object.Names["en"]+"?") {
			verdicts := make([]picturebank.Verdict, len(m.bank.Objects))
			verdicts[i] = picturebank.Yes
			return verdicts
		}
	}
	return nil
}
