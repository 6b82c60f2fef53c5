package vro

import (
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/lang"
	"github.com/captcha/captcha/internal/lettering"
	"github.com/captcha/captcha/internal/option"
	"github.com/captcha/captcha/internal/puzzle"
)

// Generator is a [challenge.Kind]. It is safe for concurrent use.
type Generator struct {
	options   *Options
	label     func(language string) string
	generate  puzzle.Maker
	matcher   challenge.Matcher
	alphabet  []rune
	classes   [][]rune
	spellings map[rune]string
	artist    *artist
}

// New returns a generator, or an error that names the option at fault. Nil
// options mean the defaults. It reads any files now, and not afterwards.
func New(options *Options) (*Generator, error) {
	o, check := option.Resolve("vro", options, (*Options).resolve)
	g := &Generator{options: o, label: label().For(o.Name, "vro"), matcher: challenge.Matcher{CaseSensitive: o.CaseSensitive}}
	catalog := lang.New(check, messages(), o.Language, o.Messages)
	var err error
	g.alphabet, err = lettering.ParseAlphabet(o.Alphabet, g.matcher)
	if check.Fail("Alphabet", err); check.Err() == nil {
		g.matcher, g.spellings = g.matcher.ForAlphabet(o.Alphabet), spellingsOf(g.alphabet, o.CaseSensitive)
		g.classes, g.artist = classesOf(g.alphabet), newArtist(check, o, g.alphabet)
	}
	if err := check.Err(); err != nil {
		return nil, err
	}
	key := "instruction"
	if o.Descending {
		key = "instruction_descending"
	}
	g.generate = puzzle.Pictures(puzzle.Recipe{
		Form:     challenge.Prompt{Width: o.Width, Height: o.Height, Input: challenge.InputText},
		Language: catalog.Pick, Instruction: puzzle.Say(key, lang.CaseNote(o.CaseSensitive, o.Alphabet)), Solution: g.solution,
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

// Verify implements [challenge.Verifier].
func (g *Generator) Verify(seed challenge.Seed, response string) error {
	return g.matcher.Match(response, g.solution(seed))
}
