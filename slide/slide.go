package slide

import (
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/lang"
	"github.com/captcha/captcha/internal/option"
	"github.com/captcha/captcha/internal/puzzle"
	"github.com/captcha/captcha/internal/scene"
)

// Generator is a [challenge.Kind] and [challenge.Tolerant]. It is safe for concurrent use.
type Generator struct {
	options  *Options
	label    func(language string) string
	generate puzzle.Maker
	field    scene.Field
	outlines []outline
}

// New returns a generator, or an error that names the option at fault. Nil
// options mean the defaults. It reads any files now, and not afterwards.
func New(options *Options) (*Generator, error) {
	o, check := option.Resolve("slide", options, (*Options).resolve)
	catalog := lang.New(check, messages(), o.Language, o.Messages)
	studio, err := scene.NewStudio(o.Width, o.Height, o.Backgrounds)
	check.Fail("Backgrounds", err)
	if err := check.Err(); err != nil {
		return nil, err
	}
	o.Messages, o.Backgrounds = nil, nil
	g := &Generator{options: o, label: label().For(o.Name, "slide"), field: o.field(), outlines: newOutlines()}
	g.generate = puzzle.Pictures(puzzle.Recipe{
		Form:     challenge.Prompt{Width: o.Width, Height: o.Height, Input: challenge.InputPiece, Piece: &challenge.Piece{Box: o.pieceBox(), Area: g.field.View}},
		Language: catalog.Pick, Instruction: puzzle.Say("instruction", ""), Solution: g.solution,
	}, challenge.Look{Dark: o.Dark, Scale: o.Scale}, studio.WithLook, g.draw)
	return g, nil
}

// Name implements [challenge.Generator].
func (g *Generator) Name() string { return g.options.Name }

// Label implements [challenge.Labeled].
func (g *Generator) Label(language string) string { return g.label(language) }

// Generate implements [challenge.Generator]. The puzzle is a [challenge.Picture],
// [challenge.Adaptable] and [challenge.Localized].
func (g *Generator) Generate(seed challenge.Seed) challenge.Puzzle { return g.generate(seed) }

// Verify implements [challenge.Verifier]. It passes a point near the middle of the right hole.
func (g *Generator) Verify(seed challenge.Seed, response string) error {
	return challenge.MatchPoints(response, g.options.Tolerance, g.pickAnswer(seed))
}

// Borderline implements [challenge.Tolerant].
func (g *Generator) Borderline(seed challenge.Seed) (near, wrong []string) {
	return puzzle.Borderline(puzzle.Coordinates(g.pickAnswer(seed)), g.options.Tolerance)
}
