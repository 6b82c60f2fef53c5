package classic

import (
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/lang"
	"github.com/captcha/captcha/internal/lettering"
	"github.com/captcha/captcha/internal/option"
	"github.com/captcha/captcha/internal/puzzle"
)

// Generator is a [challenge.Kind]. It is safe for concurrent use.
type Generator struct {
	options    *Options
	label      func(language string) string
	generate   puzzle.Maker
	matcher    challenge.Matcher
	pickAnswer func(challenge.Seed) answer
	artist     *artist
}

// New returns a generator, or an error that names the option at fault. Nil
// options mean the defaults. It reads any files now, and not afterwards.
func New(options *Options) (*Generator, error) {
	o, check := option.Resolve("classic", options, (*Options).resolve)
	alphabet, err := lettering.ParseAlphabet(o.Alphabet, challenge.Matcher{CaseSensitive: o.CaseSensitive})
	check.Fail("Alphabet", err)
	o.Alphabet = string(alphabet)
	return newGenerator(o, check, func(seed challenge.Seed) answer { return pickAnswer(seed, o, alphabet) })
}

func newGenerator(o *Options, check *option.Checker, pickAnswer func(challenge.Seed) answer) (*Generator, error) {
	g := &Generator{options: o, label: label().For(o.Name, "classic"), pickAnswer: pickAnswer}
	g.matcher = challenge.Matcher{CaseSensitive: o.CaseSensitive}.ForAlphabet(o.Alphabet)
	catalog := lang.New(check, messages(), o.Language, o.Messages)
	if check.Err() == nil {
		g.artist = newArtist(check, o)
	}
	if err := check.Err(); err != nil {
		return nil, err
	}
	input, instruction := challenge.InputText, puzzle.Say("instruction", lang.CaseNote(o.CaseSensitive, o.Alphabet))
	if o.Source != Random {
		input, instruction = challenge.InputDigits, puzzle.Say("instruction_"+string(o.Source), "")
	}
	g.generate = puzzle.Pictures(puzzle.Recipe{
		Form:     challenge.Prompt{Width: o.Width, Height: o.Height, Input: input},
		Language: catalog.Pick, Instruction: instruction, Solution: g.solution,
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

// Verify implements [challenge.Verifier]. Characters that look the same pass
// for each other, as in [challenge.Matcher.ForAlphabet].
func (g *Generator) Verify(seed challenge.Seed, response string) error {
	solution := g.solution(seed)
	if straightOn, ok := lettering.StraightOn(solution); ok {
		return g.matcher.Match(response, solution, straightOn)
	}
	return g.matcher.Match(response, solution)
}
