package web

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
	"time"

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
	Reason    string          `json:"reason,omitempty"`
	Next      *challengeReply `json:"next,omitempty"`
}

func mediaPath(id string) string { return "challenges/" + id + "/media" }

// describe adds the kinds to choose among to a series' first challenge, and under
// a price, where they change with the step, to every one.
func (v *visit) describe(c *challenge.Challenge, language string, isFirst bool) *challengeReply {
	if c == nil {
		return nil
	}
	reply := &challengeReply{Challenge: c, Media: mediaPath(c.ID), ExpiresIn: v.settings.Lifetime.Seconds()}
	if isFirst || v.options.Price != nil {
		kinds, fallbacks := v.choices(v.scope, c)
		reply.Kinds, reply.Fallbacks = v.wording.offers(kinds, language), v.wording.offers(fallbacks, language)
	}
	return reply
}

func (h *Handler) serveIssue(w http.ResponseWriter, r *http.Request, _ string) error {
	var body struct{ Kind, Scope, Language string }
	if err := readJSON(w, r, &body); err != nil {
		return err
	}
	scope, err := h.scopeFor(r, body.Scope)
	if err != nil {
		return err
	}
	v, language := &visit{h, r, scope}, languageOf(r, body.Language)
	c, err := v.manager().Issue(r.Context(), challenge.Request{Scope: scope, Kind: body.Kind, Language: language})
	if err != nil {
		return err
	}
	writeJSON(w, http.StatusOK, "application/json", v.describe(c, language, true))
	return nil
}

func (h *Handler) serveRenew(w http.ResponseWriter, r *http.Request, id string) error {
	var body struct{ Kind, Language string }
	if err := readJSON(w, r, &body); err != nil {
		return err
	}
	v, language := &visit{Handler: h, r: r}, languageOf(r, body.Language)
	c, err := v.manager().Renew(r.Context(), id, body.Kind, language)
	if err != nil {
		return err
	}
	writeJSON(w, http.StatusOK, "application/json", v.describe(c, language, false))
	return nil
}

func (h *Handler) serveAnswer(w http.ResponseWriter, r *http.Request, id string) error {
	var body struct{ Response, Language string }
	if err := readJSON(w, r, &body); err != nil {
		return err
	}
	v, language := &visit{Handler: h, r: r}, languageOf(r, body.Language)
	result, err := v.manager().Answer(r.Context(), id, body.Response, language)
	if h.options.Price != nil && errors.Is(err, challenge.ErrTooManyAttempts) {
		h.count(r, 1, false) // other wrong answers are counted with the challenge that follows
	}
	var reply answerReply
	switch {
	case err == nil:
		reply = answerReply{Passed: true, Token: result.Token, ExpiresIn: h.settings.TokenLifetime.Seconds()}
	case errors.Is(err, challenge.ErrWrong), errors.Is(err, challenge.ErrEmpty), errors.Is(err, challenge.ErrExpired):
		reply = answerReply{Reason: problemOf(err).Reason, Next: v.describe(result.Next, language, false)}
	default:
		return err
	}
	writeJSON(w, http.StatusOK, "application/json", reply)
	return nil
}

func (h *Handler) serveMedia(w http.ResponseWriter, r *http.Request, id string) error {
	puzzle, err := h.manager.Puzzle(r.Context(), id)
	if err != nil {
		return err
	}
	media, err := render(puzzle)
	if err != nil {
		return err
	}
	w.Header().Set("Content-Type", puzzle.Prompt().MediaType)
	http.ServeContent(w, r, "", time.Time{}, bytes.NewReader(media))
	return nil
}

func render(puzzle challenge.Puzzle) ([]byte, error) {
	var media bytes.Buffer
	if err := puzzle.Render(&media); err != nil {
		return nil, fmt.Errorf("web: rendering a challenge: %w", err)
	}
	return media.Bytes(), nil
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
		err = fmt.Errorf("%s cannot be a JSON %s", cmp.Or(strings.ToLower(mismatch.Field), "the body"), mismatch.Value)
	}
	return unreadable(err)
}

func unreadable(err error) *problem {
	if tooLarge, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return newProblem(http.StatusRequestEntityTooLarge, reasonTooLong, fmt.Sprintf("the body is over the limit of %d bytes", tooLarge.Limit))
	}
	return newProblem(http.StatusBadRequest, reasonBadRequest, fmt.Sprintf("cannot read the body: %.200v", err))
}
