// Package problem turns errors into replies in the form of RFC 9457.
package problem

import (
	"encoding/json"
	"errors"
	"net/http"
	"strconv"
	"time"

	"github.com/captcha/captcha/challenge"
)

// Reasons are the words that clients switch on.
const (
	Empty           = "empty"
	Wrong           = "wrong"
	Expired         = "expired"
	TooManyAttempts = "too_many_attempts"
	NotFound        = "not_found"
	Scope           = "scope"
	Kind            = "kind"
	TooLong         = "too_long"
	BadRequest      = "bad_request"
	NoRoute         = "no_route"
	RateLimited     = "rate_limited"
	NoFallback      = "no_fallback"
	Unavailable     = "unavailable"
	PriceRose       = "price_rose"
	Denied          = "denied"
	Busy            = "busy"
	WrongPassword   = "wrong_password"
)

// Problem is an error that a client may be shown.
type Problem struct {
	Title  string `json:"title"`
	Status int    `json:"status"`
	Detail string `json:"detail"`
	Reason string `json:"reason"`
	// RetryAfter repeats the header, which scripts of other origins cannot read.
	RetryAfter int `json:"retry_after,omitempty"`

	// Cause is for [errors.Is], and is not sent.
	Cause error `json:"-"`
	// IsSetUp marks a mistake of the site's, which no visitor can mend.
	IsSetUp bool `json:"-"`
}

// New returns a problem with one of the reasons above.
func New(status int, reason, detail string) *Problem {
	return &Problem{Title: http.StatusText(status), Status: status, Reason: reason, Detail: detail}
}

func (p *Problem) Error() string { return "web: " + p.Detail }

// Unwrap returns the cause.
func (p *Problem) Unwrap() error { return p.Cause }

// Because sets the cause, and returns p.
func (p *Problem) Because(cause error) *Problem {
	p.Cause = cause
	return p
}

// RetryIn sets RetryAfter, rounded up so that it is long enough, and returns p.
func (p *Problem) RetryIn(wait time.Duration) *Problem {
	p.RetryAfter = max(1, int((wait+time.Second-1)/time.Second))
	return p
}

// Of returns the problem that err holds or stands for. An unknown error is a 500 that says nothing.
func Of(err error) *Problem {
	if p, ok := errors.AsType[*Problem](err); ok {
		return p
	}
	switch {
	case errors.Is(err, challenge.ErrStore): // its cause may name hosts, so clients do not get it
		return New(http.StatusServiceUnavailable, Unavailable, "the store is unavailable")
	case errors.Is(err, challenge.ErrTooManyAttempts):
		return New(http.StatusConflict, TooManyAttempts, "the series has no attempts left")
	case errors.Is(err, challenge.ErrEmpty):
		return New(http.StatusBadRequest, Empty, "the request carries no token or answer")
	case errors.Is(err, challenge.ErrWrong):
		return New(http.StatusForbidden, Wrong, "the answer is wrong")
	case errors.Is(err, challenge.ErrPriceRose):
		return New(http.StatusForbidden, PriceRose, "the price has risen since the challenge was issued")
	case errors.Is(err, challenge.ErrExpired):
		return New(http.StatusNotFound, Expired, "the challenge or token has expired")
	case errors.Is(err, challenge.ErrNotFound):
		return New(http.StatusNotFound, NotFound, "the challenge or token is unknown or already used")
	case errors.Is(err, challenge.ErrScope):
		return New(http.StatusForbidden, Scope, "the token was earned for another scope")
	case errors.Is(err, challenge.ErrKind):
		return New(http.StatusBadRequest, Kind, err.Error())
	case errors.Is(err, challenge.ErrTooLong):
		return New(http.StatusBadRequest, TooLong, err.Error())
	}
	return New(http.StatusInternalServerError, Unavailable, "the server failed")
}

// SetRetryAfter sets that header, if the problem has a time for it.
func (p *Problem) SetRetryAfter(header http.Header) {
	if p.RetryAfter > 0 {
		header.Set("Retry-After", strconv.Itoa(p.RetryAfter))
	}
}

// Write sends the problem as application/problem+json.
func (p *Problem) Write(w http.ResponseWriter) {
	p.SetRetryAfter(w.Header())
	WriteJSON(w, p.Status, "application/problem+json", p)
}

// WriteJSON sends any value as a whole reply.
func WriteJSON(w http.ResponseWriter, status int, mediaType string, value any) {
	w.Header().Set("Content-Type", mediaType)
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(value) // it fails only if the client has gone
}
