package web

import (
	"cmp"
	"errors"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/front/problem"
)

// plainView is a challenge as the plain form shows it.
type plainView struct {
	challenge.Challenge
	Class, Media   string
	Screens        []string
	Sides, Choices []string
	Offers         []offer
}

func (h *Handler) plainForm(r *http.Request, view *widgetView, v *verdict, language string) (*plainView, error) {
	scope, err := h.scopeFor(r, view.Scope)
	if err != nil {
		return nil, err
	}
	kinds, err := h.plainKinds(r, h.manager.Kinds(scope), view.Options.Kind)
	if err != nil {
		return nil, err
	}
	if len(kinds) == 0 || h.pricing != nil && !h.pricing.policy.HasFallbacks() {
		return nil, nil
	}
	// Nobody should solve a puzzle only to hear that it cannot count.
	if errors.Is(v.err, ErrNoFallback) {
		return nil, v.err
	} else if h.pricing != nil {
		if refused := h.pricing.ledger.NextFallback(h.clients.Addr(r)); refused != nil {
			return nil, noFallback(refused)
		}
	}
	if err := h.admit(h.issues, r, scope); err != nil {
		return nil, err
	}
	c, puzzle, err := h.resume(r, v, language)
	if err != nil {
		return nil, err
	}
	if c == nil {
		kind := kinds[max(0, slices.Index(kinds, cmp.Or(v.proof.kind, view.Options.Kind)))]
		if c, err = h.plainManager.Issue(r.Context(), challenge.Request{Scope: scope, Kind: kind, Language: language}); err != nil {
			return nil, err
		}
		if c.Prompt.Work != nil || !isTyped(c.Prompt) { // a pricer chose another kind, or the input varies with the seed
			return nil, checkInput(kind, c.Prompt)
		}
	}
	plain := &plainView{
		Challenge: *c, Class: mediaClass(c.Prompt), Media: h.options.Endpoint + mediaPath(c.ID),
		Offers: h.wording.offers(kinds, language),
	}
	if grid := c.Prompt.Grid; grid != nil {
		plain.Sides, plain.Choices = []string{"top", "bottom", "left", "right"}, strings.Split(grid.Choices, "")
	}
	if plain.Class == "text" {
		plain.Screens, err = h.screens(r, c.ID, puzzle)
	}
	return plain, err
}

// resume returns the challenge that a refused plain form goes on with, if any:
// the next of its series, or after an empty answer the same one.
func (h *Handler) resume(r *http.Request, v *verdict, language string) (*challenge.Challenge, challenge.Puzzle, error) {
	var c challenge.Challenge
	switch {
	case v.next != nil:
		c = *v.next
	case v.err != nil && v.noticeKey() == problem.Empty:
		c.ID, c.ExpiresAt = v.proof.id, time.Unix(v.proof.until, 0)
	default:
		return nil, nil, nil
	}
	puzzle, err := h.plainManager.Puzzle(r.Context(), c.ID)
	if errors.Is(err, challenge.ErrStore) {
		return nil, nil, err
	} else if err != nil {
		return nil, nil, nil
	}
	if c.Prompt = puzzle.Prompt(); c.Prompt.Work != nil || !isTyped(c.Prompt) {
		return nil, nil, nil
	}
	if localized, ok := puzzle.(challenge.Localized); ok && language != "" {
		c.Prompt = localized.PromptIn(language)
	}
	return &c, puzzle, nil
}

func (h *Handler) screens(r *http.Request, id string, puzzle challenge.Puzzle) (screens []string, err error) {
	if puzzle == nil {
		if puzzle, err = h.plainManager.Puzzle(r.Context(), id); err != nil {
			return nil, err
		}
	}
	text, err := render(puzzle)
	return strings.Split(string(text), "\f"), err
}

// answerPlain does for the plain form what the widget does with the routes.
func (h *Handler) answerPlain(r *http.Request, v *verdict) (token string, err error) {
	if v.proof.kind != "" {
		v.next, err = h.plainManager.Renew(r.Context(), v.proof.id, v.proof.kind, "")
		if errors.Is(err, challenge.ErrStore) {
			return "", err
		}
		return "", challenge.ErrEmpty // if the series is over, the form starts another
	}
	if h.pricing != nil && v.proof.answer != "" {
		// Only an answer that will be judged costs a fallback.
		switch _, err := h.plainManager.Puzzle(r.Context(), v.proof.id); {
		case err == nil:
			if _, err := h.pricing.charge(r, 1, v.derived, ""); err != nil {
				return "", err
			}
		case !errors.Is(err, challenge.ErrExpired):
			return "", err
		}
	}
	result, err := h.plainManager.Answer(r.Context(), v.proof.id, v.proof.answer, "")
	v.next = result.Next
	return result.Token, err
}
