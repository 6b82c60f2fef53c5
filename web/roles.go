package web

import (
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/option"
)

// role is the part that a kind plays under a price.
type role int

const (
	fallback role = iota
	workAlone
	puzzleWithWork
)

func (h *Handler) roleOf(kind string) role {
	switch prompt := h.wording.sample(kind); {
	case prompt.Work == nil:
		return fallback
	case prompt.Input == challenge.InputNone:
		return workAlone
	}
	return puzzleWithWork
}

// kindsIn returns those of the kinds that play the roles, in the roles' order.
func (h *Handler) kindsIn(kinds []string, roles ...role) (chosen []string) {
	for _, role := range roles {
		for _, kind := range kinds {
			if h.roleOf(kind) == role {
				chosen = append(chosen, kind)
			}
		}
	}
	return chosen
}

func (h *Handler) checkPricedKinds(check *option.Checker) {
	withWork := 0
	for _, kind := range h.settings.Kinds {
		if h.roleOf(kind.Name()) != fallback {
			withWork++
			if _, ok := kind.(challenge.Scalable); !ok {
				check.Failf("Price", "the work of %q cannot be multiplied: it is not a challenge.Scalable", kind.Name())
			}
		}
	}
	if withWork == 0 {
		check.Failf("Price", "the manager has no kind with a proof of work, such as pow")
	}
}

// kindsAt returns the kinds that are worth a person's choosing at a step, the default first.
func (h *Handler) kindsAt(offered []string, step int) []string {
	if alone := h.kindsIn(offered, workAlone); !h.options.Price.Steps[step-1].Puzzle && len(alone) > 0 {
		return alone
	}
	return h.kindsIn(offered, puzzleWithWork, workAlone)
}

// choices returns the kinds to show beside a challenge, and the fallbacks for a
// browser that cannot do its work.
func (h *Handler) choices(scope string, c *challenge.Challenge) (kinds, fallbacks []string) {
	offered := h.manager.Kinds(scope)
	if h.options.Price == nil {
		return offered, nil
	}
	if h.options.Price.hasFallbacks() {
		fallbacks = h.kindsIn(offered, fallback)
	}
	if c.Prompt.Work == nil {
		return append(fallbacks, h.kindsIn(offered, workAlone)...), nil
	}
	return h.kindsAt(offered, c.Price.Step), fallbacks
}
