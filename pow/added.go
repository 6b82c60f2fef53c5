package pow

import (
	"image"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/lang"
)

// separator stands between the proof and the person's answer.
const separator = ":"

// added is another kind's puzzle behind a proof of work.
type added struct {
	challenge.Puzzle
	answer answer
}

// addedLabel is that of the kind behind the work, unless the pair has a name of its own.
func (g *Generator) addedLabel(language string) string {
	if inner, ok := g.options.Kind.(challenge.Labeled); ok && lang.Family(inner.Name()) == lang.Family(g.Name()) {
		return inner.Label(language)
	}
	return ""
}

// Borderline implements [challenge.Tolerant]. It puts the proof before each
// response of [Options.Kind], and returns none unless that kind is tolerant.
func (g *Generator) Borderline(seed challenge.Seed) (near, wrong []string) {
	inner, ok := g.options.Kind.(challenge.Tolerant)
	if !ok {
		return nil, nil
	}
	proven := func(answers []string) (responses []string) {
		for _, answer := range answers {
			responses = append(responses, g.solution(seed)+separator+answer)
		}
		return responses
	}
	near, wrong = inner.Borderline(seed)
	return proven(near), proven(wrong)
}

func (g *Generator) addWork(seed challenge.Seed) challenge.Puzzle {
	return added{g.options.Kind.Generate(seed), g.pickAnswer(seed)}.withInterfaces()
}

// withInterfaces keeps exactly the optional interfaces of the inner puzzle, since callers choose by them.
func (p added) withInterfaces() challenge.Puzzle {
	type drawer interface{ Image() image.Image }
	type pager interface{ Screens() []string }
	picture, isPicture := p.Puzzle.(drawer)
	paged, isPaged := p.Puzzle.(pager)
	_, adapts := p.Puzzle.(challenge.Adaptable)
	switch {
	case adapts && isPicture && isPaged:
		return struct {
			adaptable
			drawer
			pager
		}{adaptable{p}, picture, paged}
	case adapts && isPicture:
		return struct {
			adaptable
			drawer
		}{adaptable{p}, picture}
	case adapts && isPaged:
		return struct {
			adaptable
			pager
		}{adaptable{p}, paged}
	case adapts:
		return adaptable{p}
	case isPicture && isPaged:
		return struct {
			added
			drawer
			pager
		}{p, picture, paged}
	case isPicture:
		return struct {
			added
			drawer
		}{p, picture}
	case isPaged:
		return struct {
			added
			pager
		}{p, paged}
	}
	return p
}

// adaptable is an added whose inner puzzle is [challenge.Adaptable].
type adaptable struct{ added }

func (p adaptable) Adapt(look challenge.Look) challenge.Puzzle {
	return added{p.Puzzle.(challenge.Adaptable).Adapt(look), p.answer}.withInterfaces()
}

func (p added) Prompt() challenge.Prompt { return p.withWork(p.Puzzle.Prompt()) }

func (p added) PromptIn(language string) challenge.Prompt {
	if localized, ok := p.Puzzle.(challenge.Localized); ok {
		return p.withWork(localized.PromptIn(language))
	}
	return p.Prompt()
}

func (p added) withWork(prompt challenge.Prompt) challenge.Prompt {
	prompt.Work = p.answer.work()
	return prompt
}

func (p added) Solution() string { return p.answer.proof() + separator + p.Puzzle.Solution() }
