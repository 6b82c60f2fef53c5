package web

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"strconv"

	"github.com/captcha/captcha/challenge"
)

// ErrRateLimited is the [Refusal] of a client that is over its [Limits].
var ErrRateLimited = errors.New("web: too many requests")

// Reasons are the words that clients switch on.
const (
	reasonEmpty       = "empty"
	reasonWrong       = "wrong"
	reasonExpired     = "expired"
	reasonExhausted   = "too_many_attempts"
	reasonNotFound    = "not_found"
	reasonScope       = "scope"
	reasonKind        = "kind"
	reasonTooLong     = "too_long"
	reasonBadRequest  = "bad_request"
	reasonNoRoute     = "no_route"
	reasonRateLimited = "rate_limited"
	reasonNoFallback  = "no_fallback"
	reasonUnavailable = "unavailable"
)

// problem is an error in the form of RFC 9457.
type problem struct {
	Title  string `json:"title"`
	Status int    `json:"status"`
	Detail string `json:"detail"`
	Reason string `json:"reason"`
	// RetryAfter repeats the header, which scripts of other origins cannot read.
	RetryAfter int `json:"retry_after,omitempty"`

	cause error
	// isSetUp marks a mistake of the site's, which no visitor can mend.
	isSetUp bool
}

func newProblem(status int, reason, detail string) *problem {
	return &problem{Title: http.StatusText(status), Status: status, Reason: reason, Detail: detail}
}

func (p *problem) Error() string { return "web: " + p.Detail }
func (p *problem) Unwrap() error { return p.cause }

func problemOf(err error) *problem {
	if p, ok := errors.AsType[*problem](err); ok {
		return p
	}
	switch {
	case errors.Is(err, challenge.ErrStore): // its cause may name hosts, so clients do not get it
		return newProblem(http.StatusServiceUnavailable, reasonUnavailable, "the store is unavailable")
	case errors.Is(err, challenge.ErrTooManyAttempts):
		return newProblem(http.StatusConflict, reasonExhausted, "the series has no attempts left")
	case errors.Is(err, challenge.ErrEmpty):
		return newProblem(http.StatusBadRequest, reasonEmpty, "the request carries no token or answer")
	case errors.Is(err, challenge.ErrWrong):
		return newProblem(http.StatusForbidden, reasonWrong, "the answer is wrong")
	case errors.Is(err, challenge.ErrExpired):
		return newProblem(http.StatusNotFound, reasonExpired, "the challenge or token has expired")
	case errors.Is(err, challenge.ErrNotFound):
		return newProblem(http.StatusNotFound, reasonNotFound, "the challenge or token is unknown or already used")
	case errors.Is(err, challenge.ErrScope):
		return newProblem(http.StatusForbidden, reasonScope, "the token was earned for another scope")
	case errors.Is(err, challenge.ErrKind):
		return newProblem(http.StatusBadRequest, reasonKind, err.Error())
	case errors.Is(err, challenge.ErrTooLong):
		return newProblem(http.StatusBadRequest, reasonTooLong, err.Error())
	}
	return newProblem(http.StatusInternalServerError, reasonUnavailable, "the server failed")
}

func (p *problem) setRetryAfter(header http.Header) {
	if p.RetryAfter > 0 {
		header.Set("Retry-After", strconv.Itoa(p.RetryAfter))
	}
}

func (p *problem) write(w http.ResponseWriter) {
	p.setRetryAfter(w.Header())
	writeJSON(w, p.Status, "application/problem+json", p)
}

func writeJSON(w http.ResponseWriter, status int, mediaType string, value any) {
	w.Header().Set("Content-Type", mediaType)
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(value) // it fails only if the client has gone
}

func hungUp(r *http.Request) bool { return errors.Is(r.Context().Err(), context.Canceled) }
