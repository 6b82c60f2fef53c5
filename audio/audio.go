package audio

import (
	"sync"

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
	voices   func() *voices
	babble   func() tape
}

// New returns a generator, or an error that names the option at fault. Nil
// options mean the defaults. It reads any files now, and not afterwards.
func New(options *Options) (*Generator, error) {
	o, check := option.Resolve("audio", options, (*Options).resolve)
	g := &Generator{options: o, label: label().For(o.Name, "audio")}
	catalog := lang.New(check, messages(o.Length, spokenLanguage(check, o)), o.Language, o.Messages)
	if check.Err() == nil {
		var err error
		g.voices, err = openVoices(o.Voices)
		check.Fail("Voices", err)
	}
	if err := check.Err(); err != nil {
		return nil, err
	}
	o.Messages, o.Voices = nil, nil
	g.babble = sync.OnceValue(func() tape { return recordBabble(g.voices(), o.Babble) })
	g.generate = puzzle.Media(puzzle.Recipe{
		Form:     challenge.Prompt{MediaType: "audio/wav", Input: challenge.InputDigits},
		Language: catalog.Pick, Instruction: puzzle.Say("instruction", ""), Solution: g.solution,
	}, g.mix)
	return g, nil
}

// Name implements [challenge.Generator].
func (g *Generator) Name() string { return g.options.Name }

// Label implements [challenge.Labeled].
func (g *Generator) Label(language string) string { return g.label(language) }

// Generate implements [challenge.Generator]. The puzzle is [challenge.Localized].
func (g *Generator) Generate(seed challenge.Seed) challenge.Puzzle { return g.generate(seed) }

// Verify implements [challenge.Verifier].
func (g *Generator) Verify(seed challenge.Seed, response string) error {
	return challenge.Matcher{}.Match(response, g.solution(seed))
}
