package twostep

import (
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/lang"
	"github.com/captcha/captcha/internal/option"
	"github.com/captcha/captcha/internal/picturebank"
	"github.com/captcha/captcha/internal/puzzle"
)

// Generator is a [challenge.Kind]. It is safe for concurrent use.
type Generator struct {
	options  *Options
	label    func(language string) string
	generate puzzle.Maker
	matcher  challenge.Matcher
	alphabet []rune
	layout   layout
	bank     *picturebank.Bank
	artist   *artist
}

// New returns a generator, or an error that names the option at fault. Nil
// options mean the defaults. It reads any files now, and not afterwards.
func New(options *Options) (*Generator, error) {
	o, check := option.Resolve("twostep", options, (*Options).resolve)
	g := &Generator{options: o, label: label().For(o.Name, "twostep"), layout: newLayout(o)}
	if g.alphabet = drawable(check, o.Alphabet, len(g.layout.labels)); check.Err() == nil {
		g.artist = newArtist(check, o, g.alphabet, g.layout.band)
		check.Fail("Pictures", g.loadBank())
	}
	var catalog *lang.Catalog
	if check.Err() == nil {
		catalog = newCatalog(check, g.bank, o)
	}
	if err := check.Err(); err != nil {
		return nil, err
	}
	g.matcher = challenge.Matcher{}.ForAlphabet(string(g.alphabet))
	o.Messages, o.Pictures, o.Fonts = nil, nil, nil
	grid := &challenge.Grid{Columns: o.Columns, Cells: g.layout.cells, Choices: o.Alphabet}
	g.generate = puzzle.Pictures(puzzle.Recipe{
		Form:     challenge.Prompt{Width: o.Width, Height: o.Height, Input: challenge.InputGrid, Grid: grid},
		Language: catalog.Pick, Instruction: g.instruction, Solution: g.solution,
	}, challenge.Look{Dark: o.Dark, Scale: o.Scale}, g.artist.withLook, g.draw)
	return g, nil
}

// Name implements [challenge.Generator].
func (g *Generator) Name() string { return g.options.Name }

// Label implements [challenge.Labeled].
func (g *Generator) Label(language string) string { return g.label(language) }

// Generate implements [challenge.Generator]. The puzzle is a [challenge.Picture],
// [challenge.Adaptable] and [challenge.Localized].
func (g *Generator) Generate(seed challenge.Seed) challenge.Puzzle { return g.generate(seed) }

// Verify implements [challenge.Verifier]. It passes the right cell followed by
// its four characters, in any case and with any spacing.
func (g *Generator) Verify(seed challenge.Seed, response string) error {
	return g.matcher.Match(response, g.solution(seed))
}
