package web

import (
	"cmp"
	"errors"
	"net/http"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/front/body"
	"github.com/captcha/captcha/internal/front/problem"
)

const (
	maxLanguageBytes = 256
	storedIDLength   = 22
)

type challengeReply struct {
	*challenge.Challenge
	// Media is relative to the endpoint: only the client knows what that is.
	Media string `json:"media"`
	// MediaData is the media as a data URI, for a client that asked for it inline.
	MediaData string `json:"media_data,omitempty"`
	// Scale is the kind's own, if above 1: such a picture may be shown that much larger.
	Scale int `json:"scale,omitempty"`
	// ExpiresIn, in seconds, serves clients whose clocks are wrong.
	ExpiresIn float64 `json:"expires_in"`
	Kinds     []offer `json:"kinds,omitempty"`
	// Fallbacks are for a client that cannot do the challenge's work.
	Fallbacks []offer `json:"fallbacks,omitempty"`
}

type answerReply struct {
	Passed    bool            `json:"passed"`
	Token     string          `json:"token,omitempty"`
	ExpiresIn float64         `json:"expires_in,omitempty"`
	Uses      int             `json:"uses,omitempty"`
	Reason    string          `json:"reason,omitempty"`
	Next      *challengeReply `json:"next,omitempty"`
}

// preferences are what a request may say about the challenge that it gets.
type preferences struct {
	Language string
	Inline   bool
	Theme    string
	Scale    int
}

// describe adds the kinds to choose among to a series' first challenge, and under
// a price, where they change with the step, to every one.
func (h *Handler) describe(v *visit, c *challenge.Challenge, preferred preferences, isFirst bool) *challengeReply {
	if c == nil {
		return nil
	}
	reply := &challengeReply{Challenge: c, Media: mediaPath(c.ID), ExpiresIn: h.settings.Lifetime.Seconds()}
	if scale := h.wording.scaleOf(c.Kind); scale > 1 {
		reply.Scale = scale
	}
	if preferred.Inline && c.Prompt.Input != challenge.InputNone {
		reply.MediaData = h.inline(v.r, c.ID, preferred)
	}
	if h.pricing != nil {
		kinds, fallbacks := h.pricing.choices(v, c)
		reply.Kinds, reply.Fallbacks = h.wording.offers(kinds, preferred.Language), h.wording.offers(fallbacks, preferred.Language)
	} else if isFirst {
		reply.Kinds = h.wording.offers(h.manager.Kinds(v.scope), preferred.Language)
	}
	return reply
}

func (h *Handler) serveIssue(w http.ResponseWriter, r *http.Request, _ string) error {
	var request struct {
		Kind, Scope string
		Sealed      bool
		preferences
	}
	if err := readPreferences(w, r, &request, &request.preferences); err != nil {
		return err
	}
	scope, err := h.scopeFor(r, request.Scope)
	if err != nil {
		return err
	}
	v := &visit{r: r, asked: request.Scope, scope: scope}
	var c *challenge.Challenge
	if err := h.inTurn(h.issuing, r, func() (err error) {
		c, err = h.manager.Issue(v.context(), challenge.Request{Scope: scope, Kind: request.Kind, Language: request.Language, Sealed: request.Sealed})
		return err
	}); err != nil {
		return err
	}
	problem.WriteJSON(w, http.StatusOK, "application/json", h.describe(v, c, request.preferences, true))
	return nil
}

func (h *Handler) serveRenew(w http.ResponseWriter, r *http.Request, id string) error {
	var request struct {
		Kind string
		preferences
	}
	if err := readPreferences(w, r, &request, &request.preferences); err != nil {
		return err
	}
	v := &visit{r: r}
	var c *challenge.Challenge
	if err := h.inTurn(h.issuing, r, func() (err error) {
		c, err = h.manager.Renew(v.context(), id, request.Kind, request.Language)
		return err
	}); err != nil {
		return err
	}
	problem.WriteJSON(w, http.StatusOK, "application/json", h.describe(v, c, request.preferences, false))
	return nil
}

func (h *Handler) serveAnswer(w http.ResponseWriter, r *http.Request, id string) error {
	var request struct {
		Response string
		preferences
	}
	if err := readPreferences(w, r, &request, &request.preferences); err != nil {
		return err
	}
	v := &visit{r: r}
	result, err := h.manager.Answer(v.context(), id, request.Response, request.Language)
	if h.pricing != nil && len(id) == storedIDLength && errors.Is(err, challenge.ErrTooManyAttempts) {
		h.pricing.countLastWrong(r)
	}
	var reply answerReply
	switch {
	case err == nil:
		reply = answerReply{Passed: true, Token: result.Token, Uses: result.Uses, ExpiresIn: h.settings.TokenLifetime.Seconds()}
	case errors.Is(err, challenge.ErrWrong), errors.Is(err, challenge.ErrEmpty), errors.Is(err, challenge.ErrExpired), errors.Is(err, challenge.ErrPriceRose):
		reply = answerReply{Reason: problem.Of(err).Reason, Next: h.describe(v, result.Next, request.preferences, false)}
	default:
		return err
	}
	problem.WriteJSON(w, http.StatusOK, "application/json", reply)
	return nil
}

// serveCheck tells the widget whether its token is still good. Only the server
// knows that, since a page has many ways to send one.
func (h *Handler) serveCheck(w http.ResponseWriter, r *http.Request, _ string) error {
	var request struct{ Token string }
	if err := body.ReadJSON(w, r, &request); err != nil {
		return err
	}
	uses, err := h.manager.UsesLeft(r.Context(), request.Token)
	if err != nil && !errors.Is(err, challenge.ErrNotFound) && !errors.Is(err, challenge.ErrExpired) {
		return err
	}
	problem.WriteJSON(w, http.StatusOK, "application/json", map[string]int{"uses": uses})
	return nil
}

// readPreferences reads a body that embeds preferred, and checks it before anything is spent.
func readPreferences(w http.ResponseWriter, r *http.Request, request any, preferred *preferences) error {
	if err := body.ReadJSON(w, r, request); err != nil {
		return err
	}
	preferred.Language = languageOf(r, preferred.Language)
	_, err := lookOf(preferred.Theme, preferred.Scale)
	return err
}

func languageOf(r *http.Request, asked string) string {
	language := cmp.Or(asked, r.Header.Get("Accept-Language"))
	return language[:min(len(language), maxLanguageBytes)]
}
