package web

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"

	"github.com/captcha/captcha/challenge"
)

const (
	maxRequestBytes  = 16 << 10
	maxLanguageBytes = 256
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

// wishes are what a request may say about the challenge that it gets.
type wishes struct {
	Language string
	Inline   bool
	Theme    string
	Scale    int
}

// describe adds the kinds to choose among to a series' first challenge, and under
// a price, where they change with the step, to every one.
func (v *visit) describe(c *challenge.Challenge, wished wishes, isFirst bool) *challengeReply {
	if c == nil {
		return nil
	}
	reply := &challengeReply{Challenge: c, Media: mediaPath(c.ID), ExpiresIn: v.settings.Lifetime.Seconds()}
	if scale := v.wording.scaleOf(c.Kind); scale > 1 {
		reply.Scale = scale
	}
	if wished.Inline && c.Prompt.Input != challenge.InputNone {
		reply.MediaData = v.inline(c.ID, wished)
	}
	if isFirst || v.options.Price != nil {
		kinds, fallbacks := v.choices(v.scope, c)
		reply.Kinds, reply.Fallbacks = v.wording.offers(kinds, wished.Language), v.wording.offers(fallbacks, wished.Language)
	}
	return reply
}

func (h *Handler) serveIssue(w http.ResponseWriter, r *http.Request, _ string) error {
	var body struct {
		Kind, Scope string
		wishes
	}
	if err := readWishes(w, r, &body, &body.wishes); err != nil {
		return err
	}
	scope, err := h.scopeFor(r, body.Scope)
	if err != nil {
		return err
	}
	v := &visit{h, r, scope}
	c, err := v.manager().Issue(r.Context(), challenge.Request{Scope: scope, Kind: body.Kind, Language: body.Language})
	if err != nil {
		return err
	}
	writeJSON(w, http.StatusOK, "application/json", v.describe(c, body.wishes, true))
	return nil
}

func (h *Handler) serveRenew(w http.ResponseWriter, r *http.Request, id string) error {
	var body struct {
		Kind string
		wishes
	}
	if err := readWishes(w, r, &body, &body.wishes); err != nil {
		return err
	}
	v := &visit{Handler: h, r: r}
	c, err := v.manager().Renew(r.Context(), id, body.Kind, body.Language)
	if err != nil {
		return err
	}
	writeJSON(w, http.StatusOK, "application/json", v.describe(c, body.wishes, false))
	return nil
}

func (h *Handler) serveAnswer(w http.ResponseWriter, r *http.Request, id string) error {
	var body struct {
		Response string
		wishes
	}
	if err := readWishes(w, r, &body, &body.wishes); err != nil {
		return err
	}
	v := &visit{Handler: h, r: r}
	result, err := v.manager().Answer(r.Context(), id, body.Response, body.Language)
	if h.options.Price != nil && errors.Is(err, challenge.ErrTooManyAttempts) {
		h.count(r, 1, false) // other wrong answers are counted with the challenge that follows
	}
	var reply answerReply
	switch {
	case err == nil:
		reply = answerReply{Passed: true, Token: result.Token, Uses: result.Uses, ExpiresIn: h.settings.TokenLifetime.Seconds()}
	case errors.Is(err, challenge.ErrWrong), errors.Is(err, challenge.ErrEmpty), errors.Is(err, challenge.ErrExpired):
		reply = answerReply{Reason: problemOf(err).Reason, Next: v.describe(result.Next, body.wishes, false)}
	default:
		return err
	}
	writeJSON(w, http.StatusOK, "application/json", reply)
	return nil
}

// serveCheck tells the widget whether its token is still good. Only the server
// knows that, since a page has many ways to send one.
func (h *Handler) serveCheck(w http.ResponseWriter, r *http.Request, _ string) error {
	var body struct{ Token string }
	if err := readJSON(w, r, &body); err != nil {
		return err
	}
	uses, err := h.Manager().UsesLeft(r.Context(), body.Token)
	if err != nil && !errors.Is(err, challenge.ErrNotFound) && !errors.Is(err, challenge.ErrExpired) {
		return err
	}
	writeJSON(w, http.StatusOK, "application/json", map[string]int{"uses": uses})
	return nil
}

// readWishes reads a body that embeds wished, and checks it before anything is spent.
func readWishes(w http.ResponseWriter, r *http.Request, body any, wished *wishes) error {
	if err := readJSON(w, r, body); err != nil {
		return err
	}
	wished.Language = languageOf(r, wished.Language)
	_, err := lookOf(wished.Theme, wished.Scale)
	return err
}

func languageOf(r *http.Request, asked string) string {
	language := cmp.Or(asked, r.Header.Get("Accept-Language"))
	return language[:min(len(language), maxLanguageBytes)]
}

// readJSON takes an empty body for an empty object, and any Content-Type.
func readJSON(w http.ResponseWriter, r *http.Request, body any) error {
	if r.Body == nil {
		return nil
	}
	decoder := json.NewDecoder(http.MaxBytesReader(w, r.Body, maxRequestBytes))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(body)
	if err == nil {
		if _, err = decoder.Token(); err == nil {
			err = errors.New("more follows the object")
		}
	}
	if err == io.EOF {
		return nil
	}
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		err = fmt.Errorf("%s cannot be a JSON %s", cmp.Or(strings.TrimPrefix(strings.ToLower(mismatch.Field), "wishes."), "the body"), mismatch.Value)
	}
	return unreadable(err)
}

func unreadable(err error) *problem {
	if tooLarge, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return newProblem(http.StatusRequestEntityTooLarge, reasonTooLong, fmt.Sprintf("the body is over the limit of %d bytes", tooLarge.Limit))
	}
	return newProblem(http.StatusBadRequest, reasonBadRequest, fmt.Sprintf("cannot read the body: %.200v", err))
}
