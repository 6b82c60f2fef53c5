package pow

import (
	"errors"
	"strings"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/lang"
	"github.com/captcha/captcha/internal/option"
	"github.com/captcha/captcha/internal/puzzle"
)

// Generator is a [challenge.Kind] and [challenge.Scalable]. It is safe for concurrent use.
type Generator struct {
	options *Options
	alone   *alone // nil when the work is added to a kind
}

// alone is a proof of work with nothing for a person to do.
type alone struct {
	label    func(language string) string
	language func(tags string) *lang.Language
	generate puzzle.Maker
}

// New returns a generator, or an error that names the option at fault. Nil
// options mean the defaults.
func New(options *Options) (*Generator, error) {
	o, check := option.Resolve("pow", options, (*Options).resolve)
	g := &Generator{options: o}
	catalog := lang.New(check, messages(), o.Language, o.Messages)
	if err := check.Err(); err != nil {
		return nil, err
	}
	if o.Kind != nil {
		return g, nil
	}
	g.standAlone(label().For(o.Name, "pow"), catalog.Pick)
	return g, nil
}

func (g *Generator) standAlone(label func(string) string, language func(string) *lang.Language) {
	g.alone = &alone{label, language, puzzle.Media(puzzle.Recipe{
		Form:     challenge.Prompt{MediaType: "application/json", Input: challenge.InputNone},
		Language: language, Instruction: puzzle.Say("instruction", ""), Solution: g.solution, Work: g.work,
	}, g.writeWork)}
}

// Scaled implements [challenge.Scalable]. The result differs only in
// [Options.Hashes], which is units times as large, up to its limit of a billion.
// Fewer units than one count as one.
func (g *Generator) Scaled(units int) challenge.Kind {
	if units <= 1 {
		return g
	}
	o := *g.options
	if units > maxHashes/o.Hashes {
		o.Hashes = maxHashes
	} else {
		o.Hashes *= units
	}
	return g.with(&o)
}

// Resized returns the kind with the work of an earlier prompt, which had so many
// targets under that bound. So a sealed challenge outlives a change of the options.
// It returns nil if that is the kind's own work, or more than any can have.
func (g *Generator) Resized(targets, bound int) challenge.Kind {
	o := *g.options
	if targets == o.Targets && bound == o.bound() || targets < 1 || targets > maxTargets || bound < 1 || bound > 2*maxHashes/targets {
		return nil
	}
	o.Targets, o.Hashes = targets, (targets*bound+1)/2
	return g.with(&o)
}

func (g *Generator) with(o *Options) *Generator {
	changed := &Generator{options: o}
	if g.alone != nil {
		changed.standAlone(g.alone.label, g.alone.language)
	}
	return changed
}

// Name implements [challenge.Generator].
func (g *Generator) Name() string { return g.options.Name }

// Label implements [challenge.Labeled].
func (g *Generator) Label(language string) string {
	if g.alone == nil {
		return g.addedLabel(language)
	}
	return g.alone.label(language)
}

// Generate implements [challenge.Generator]. With [Options.Kind], the puzzle is
// a [challenge.Picture], [challenge.Paged] or [challenge.Adaptable] if that kind's is.
func (g *Generator) Generate(seed challenge.Seed) challenge.Puzzle {
	if g.alone == nil {
		return g.addWork(seed)
	}
	return g.alone.generate(seed)
}

// Verify implements [challenge.Verifier]. It hashes no target, since the seed
// gives the hidden numbers. An answer is looked at only behind a right proof.
func (g *Generator) Verify(seed challenge.Seed, response string) error {
	var matcher challenge.Matcher
	if g.options.Kind == nil {
		return matcher.Match(response, g.solution(seed))
	}
	proof, answer, _ := strings.Cut(response, separator)
	err := matcher.Match(proof, g.solution(seed))
	if errors.Is(err, challenge.ErrEmpty) {
		// With no solution to match, this is ErrEmpty or ErrWrong.
		return matcher.Match(answer)
	}
	if err != nil {
		return err
	}
	return g.options.Kind.Verify(seed, answer)
}
