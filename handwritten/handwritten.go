package handwritten

import (
	"maps"
	"slices"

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
	words    []string
	artist   *artist
}

// New returns a generator, or an error that names the option at fault. Nil
// options mean the defaults. It reads any files now, and not afterwards.
func New(options *Options) (*Generator, error) {
	o, check := option.Resolve("handwritten", options, (*Options).resolve)
	g := &Generator{options: o, label: label().For(o.Name, "handwritten")}
	catalog := lang.New(check, messages(), o.Language, o.Messages)
	if g.words = loadWords(check, o); check.Err() == nil {
		o.checkRoom(check, g.words)
		o.resolveDots(check, g.words)
		g.artist = newArtist(check, o, g.words)
	}
	if err := check.Err(); err != nil {
		return nil, err
	}
	g.matcher = challenge.Matcher{LookAlikes: []string{"0o", "1li"}}.ForAlphabet(string(slices.Sorted(maps.Keys(g.artist.samples))))
	o.Messages, o.Words, o.Corpus, o.Fonts = nil, nil, nil, nil
	g.generate = puzzle.Pictures(puzzle.Recipe{
		Form:     challenge.Prompt{Width: o.Width, Height: o.Height, Input: challenge.InputText},
		Language: catalog.Pick, Instruction: puzzle.Say("instruction", lang.CaseNote(false, g.words...)), Solution: g.solution,
	}, challenge.Look{Dark: o.Dark, Scale: o.Scale}, g.artist.withLook, g.draw)
	return g, nil
}

// Name implements [challenge.Generator].
func (g *Generator) Name() string { return g.options.Name }

// Label implements [challenge.Labeled].
func (g *Generator) Label(language string) string { return g.label(language) }

// Generate implements [challenge.Generator]. The puzzle is a [challenge.Picture],
// [challenge.Adaptable] and [challenge.Localized]. Its solution is the word, a
// space and the number.
func (g *Generator) Generate(seed challenge.Seed) challenge.Puzzle { return g.generate(seed) }

// Verify implements [challenge.Verifier]. It passes the word and the number in
// either order. Spaces and letter case do not count, and neither does the
// difference between 0 and o, or 1, l and i, or letters of other scripts that
// look the same.
func (g *Generator) Verify(seed challenge.Seed, response string) error {
	a := g.pickAnswer(seed)
	return g.matcher.Match(response, a.word+a.number, a.number+a.word)
}
