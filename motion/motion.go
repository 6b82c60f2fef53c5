package motion

import (
	"io"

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
	own, dark puzzle.Maker
	matcher   challenge.Matcher
	alphabet  []rune
	artist    *artist
}

// New returns a generator, or an error that names the option at fault. Nil
// options mean the defaults. It reads any files now, and not afterwards.
func New(options *Options) (*Generator, error) {
	o, check := option.Resolve("motion", options, (*Options).resolve)
	g := &Generator{options: o, label: label().For(o.Name, "motion")}
	catalog := lang.New(check, messages(), o.Language, o.Messages)
	var err error
	g.alphabet, err = lettering.ParseAlphabet(o.Alphabet, g.matcher)
	if check.Fail("Alphabet", err); check.Err() == nil {
		g.matcher, g.artist = g.matcher.ForAlphabet(o.Alphabet), newArtist(check, o, g.alphabet)
	}
	if err := check.Err(); err != nil {
		return nil, err
	}
	recipe := puzzle.Recipe{
		Form:     challenge.Prompt{MediaType: "image/gif", Width: o.Width, Height: o.Height, Input: challenge.InputText},
		Language: catalog.Pick, Instruction: puzzle.Say("instruction", lang.CaseNote(false, o.Alphabet)), Solution: g.solution,
	}
	inTheme := func(dark bool) puzzle.Maker {
		return puzzle.Media(recipe, func(w io.Writer, seed challenge.Seed) error {
			return g.artist.draw(w, g.pickAnswer(seed), seed, dark)
		})
	}
	g.own, g.dark = inTheme(o.Dark), inTheme(true)
	return g, nil
}

// Name implements [challenge.Generator].
func (g *Generator) Name() string { return g.options.Name }

// Label implements [challenge.Labeled].
func (g *Generator) Label(language string) string { return g.label(language) }

// Generate implements [challenge.Generator]. The puzzle is [challenge.Localized]
// and [challenge.Adaptable], to the theme alone: square cells gain nothing from
// more pixels. It is no [challenge.Picture], since no one image holds it.
func (g *Generator) Generate(seed challenge.Seed) challenge.Puzzle {
	return &loop{g.own(seed).(challenge.Localized), g, seed}
}

// Verify implements [challenge.Verifier]. Characters that look the same pass
// for each other, as in [challenge.Matcher.ForAlphabet].
func (g *Generator) Verify(seed challenge.Seed, response string) error {
	solution := g.solution(seed)
	if straightOn, ok := lettering.StraightOn(solution); ok {
		return g.matcher.Match(response, solution, straightOn)
	}
	return g.matcher.Match(response, solution)
}

// loop is a puzzle in one theme.
type loop struct {
	challenge.Localized
	kind *Generator
	seed challenge.Seed
}

func (l *loop) Adapt(look challenge.Look) challenge.Puzzle {
	if !look.Dark {
		return l.kind.Generate(l.seed)
	}
	return &loop{l.kind.dark(l.seed).(challenge.Localized), l.kind, l.seed}
}
