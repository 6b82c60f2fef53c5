// Package puzzle turns what a kind knows about a seed into a [challenge.Puzzle],
// so that prompts, encoding and the optional interfaces are written once.
package puzzle

import (
	"io"
	"slices"
	"strings"
	"sync"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/lang"
)

// Recipe is what every kind supplies, whatever its media.
type Recipe struct {
	// Form is the part of the prompt that is the same for every seed and language.
	Form challenge.Prompt
	// Language picks the wording for a list of BCP 47 tags.
	Language func(tags string) *lang.Language
	// Instruction words a seed's task. Most kinds use [Say].
	Instruction func(challenge.Seed, *lang.Language) string
	// Work is nil unless the kind is a proof of work.
	Work     func(challenge.Seed) *challenge.Work
	Solution func(challenge.Seed) string
}

// Say is the instruction of a kind that asks the same of every seed: the message
// with the given key, and then the note that [lang.CaseNote] names, if any.
func Say(key, note string) func(challenge.Seed, *lang.Language) string {
	var joined sync.Map // by language, so that a prompt allocates nothing
	return func(_ challenge.Seed, language *lang.Language) string {
		text, ok := joined.Load(language)
		if !ok {
			text = lang.Join(language.Text(key), language.Text(note))
			joined.Store(language, text)
		}
		return text.(string)
	}
}

// Maker is a kind's Generate.
type Maker func(challenge.Seed) challenge.Puzzle

// Render writes a seed's media.
type Render func(io.Writer, challenge.Seed) error

// Media makes puzzles of the type that the recipe's form names.
func Media(recipe Recipe, render Render) Maker {
	return func(seed challenge.Seed) challenge.Puzzle { return &media{seeded{&recipe, seed}, render} }
}

// Screens makes puzzles that are [challenge.Paged], from text parted by form feeds.
func Screens(recipe Recipe, render Render) Maker {
	recipe.Form.MediaType = "text/plain; charset=utf-8"
	return func(seed challenge.Seed) challenge.Puzzle { return &screens{media{seeded{&recipe, seed}, render}} }
}

type seeded struct {
	recipe *Recipe
	seed   challenge.Seed
}

func (p *seeded) Solution() string { return p.recipe.Solution(p.seed) }

func (p *seeded) Prompt() challenge.Prompt { return p.PromptIn("") }

func (p *seeded) PromptIn(tags string) challenge.Prompt {
	prompt, language := p.recipe.Form, p.recipe.Language(tags)
	prompt.Instruction, prompt.Language = p.recipe.Instruction(p.seed, language), language.Tag
	copyGeometry(&prompt)
	if p.recipe.Work != nil {
		prompt.Work = p.recipe.Work(p.seed)
	}
	return prompt
}

// copyGeometry lets the caller own the prompt.
func copyGeometry(prompt *challenge.Prompt) {
	switch {
	case prompt.Grid != nil:
		prompt.Grid = new(*prompt.Grid)
		prompt.Grid.Cells = slices.Clone(prompt.Grid.Cells)
	case prompt.Points != nil:
		prompt.Points = new(*prompt.Points)
	case prompt.Piece != nil:
		prompt.Piece = new(*prompt.Piece)
	case prompt.Angles != nil:
		prompt.Angles = &challenge.Angles{Discs: slices.Clone(prompt.Angles.Discs)}
	}
}

type media struct {
	seeded
	render Render
}

func (p *media) Render(w io.Writer) error { return p.render(w, p.seed) }

type screens struct{ media }

func (p *screens) Screens() []string {
	var text strings.Builder
	_ = p.Render(&text) // a Builder cannot fail
	return strings.Split(text.String(), "\f")
}
