package tgc

import (
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/lang"
	"github.com/captcha/captcha/internal/option"
	"github.com/captcha/captcha/internal/puzzle"
)

// Generator is a [challenge.Kind]. It is safe for concurrent use.
type Generator struct {
	options  *Options
	label    func(language string) string
	generate puzzle.Maker
	matcher  challenge.Matcher
	alphabet []rune
	artist   *artist
}

// New returns a generator, or an error that names the option at fault. Nil
// options mean the defaults. It reads any files now, and not afterwards.
func New(options *Options) (*Generator, error) {
	o, check := option.Resolve("tgc", options, (*Options).resolve)
	g := &Generator{options: o, label: label().For(o.Name, "tgc"), alphabet: []rune(o.Alphabet), matcher: challenge.Matcher{}.ForAlphabet(o.Alphabet)}
	catalog := lang.New(check, messages(), o.Language, o.Messages)
	if check.Err() == nil {
		g.artist = newArtist(check, o, g.alphabet)
	}
	if err := check.Err(); err != nil {
		return nil, err
	}
	o.Messages, o.Fonts = nil, nil
	g.generate = puzzle.Screens(puzzle.Recipe{
		Form:     challenge.Prompt{Width: o.Width, Height: o.Height, Screens: o.Length, Input: challenge.InputText},
		Language: catalog.Pick, Instruction: puzzle.Say("instruction", lang.CaseNote(false, o.Alphabet)), Solution: g.solution,
	}, g.draw)
	return g, nil
}

// Name implements [challenge.Generator].
func (g *Generator) Name() string { return g.options.Name }

// Label implements [challenge.Labeled].
func (g *Generator) Label(language string) string { return g.label(language) }

// Generate implements [challenge.Generator]. The puzzle is [challenge.Paged]
// and [challenge.Localized].
func (g *Generator) Generate(seed challenge.Seed) challenge.Puzzle { return g.generate(seed) }

// Verify implements [challenge.Verifier].
func (g *Generator) Verify(seed challenge.Seed, response string) error {
	return g.matcher.Match(response, g.solution(seed))
}
