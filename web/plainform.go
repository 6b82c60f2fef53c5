package web

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/front/price"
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
	if errors.Is(v.err, ErrNoFallback) {
		return nil, v.err
	}
	if err := h.admit(h.issues, r, scope); err != nil {
		return nil, err
	}
	// Nobody should solve a puzzle only to hear that it cannot count. This may read the store, so it follows the limit.
	if h.pricing != nil {
		payer, err := h.pricing.payerOf(r, h.pricing.isLogin(view.Scope))
		if err != nil {
			return nil, err
		}
		if refused := h.pricing.ledger.CheckFallback(r.Context(), payer); refused != nil {
			return nil, noFallback(refused)
		}
	}
	c, puzzle, err := h.resume(r, v, language)
	if err != nil {
		return nil, err
	}
	if c == nil {
		kind := kinds[max(0, slices.Index(kinds, cmp.Or(v.proof.kind, view.Options.Kind)))]
		if c, err = h.plainManager.Issue(r.Context(), challenge.Request{Scope: scope, Kind: kind, Language: language, Sealed: true}); err != nil {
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
	text, err := h.render(r, puzzle)
	return strings.Split(string(text), "\f"), err
}

// answerPlain does for the plain form what the widget does with the routes.
func (h *Handler) answerPlain(r *http.Request, v *verdict, payer price.Payer) (pass challenge.Pass, err error) {
	ctx := r.Context()
	if v.proof.kind != "" {
		v.next, err = h.plainManager.Renew(ctx, v.proof.id, v.proof.kind, "")
		if errors.Is(err, challenge.ErrStore) {
			return pass, err
		}
		return pass, challenge.ErrEmpty // if the series is over, the form starts another
	}
	refund, err := h.admitPlainGuess(ctx, v, payer)
	if err != nil {
		return pass, err
	}
	result, err := h.plainManager.Answer(ctx, v.proof.id, v.proof.answer, "")
	if refund != nil && (err == nil || errors.Is(err, challenge.ErrWrong)) {
		h.pricing.ledger.Pay(ctx, price.Payment{Ticket: price.Ticket{Payer: payer}, IsRight: err == nil})
	} else if refund != nil {
		refund()
	}
	if v.next = result.Next; err != nil {
		return pass, err
	}
	if pass, err = h.plainManager.RedeemOnce(ctx, v.derived, result.Token); err == nil && h.pricing != nil {
		pass.Reference = h.pricing.newReference(ctx, payer)
	}
	return pass, err
}

// admitPlainGuess takes a fallback for an answer that can be judged. Without one, refund is nil.
func (h *Handler) admitPlainGuess(ctx context.Context, v *verdict, payer price.Payer) (refund func(), err error) {
	if h.pricing == nil || v.proof.answer == "" {
		return nil, nil
	}
	if _, err := h.plainManager.Puzzle(ctx, v.proof.id); errors.Is(err, challenge.ErrExpired) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	return h.pricing.takeFallback(ctx, payer, v.derived, "")
}
