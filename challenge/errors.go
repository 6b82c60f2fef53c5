package challenge

import (
	"errors"
	"fmt"

	"github.com/captcha/captcha/internal/option"
)

// OptionError is how every constructor of this module refuses an option. Find it
// with [errors.As], to point at the setting in your own terms. Its fields are:
//
//	Package string // the constructor's package, such as "web"
//	Field   string // the path within its options, such as "Price.Steps"
//	Err     error  // the reason
type OptionError = option.Error

// Errors to test for with [errors.Is]. None quotes an id, token, scope or response.
var (
	// ErrWrong is a response that does not solve the puzzle.
	ErrWrong = errors.New("challenge: wrong answer")
	// ErrEmpty is a blank response. It spends nothing.
	ErrEmpty = errors.New("challenge: empty answer")
	// ErrExpired is a challenge or token whose time ran out within the last
	// minute. After that it is ErrNotFound.
	ErrExpired = errors.New("challenge: expired")
	// ErrNotFound is an id or token that is unknown, spent or long expired.
	ErrNotFound = errors.New("challenge: unknown or already used")
	// ErrMalformed comes with ErrNotFound when the text cannot be an id or a
	// token of this manager at all.
	ErrMalformed = errors.New("challenge: malformed id or token")
	// ErrScope is a challenge or token that was issued for another purpose.
	ErrScope = errors.New("challenge: issued for another scope")
	// ErrKind is a kind that is not on offer for the scope.
	ErrKind = errors.New("challenge: kind not on offer")
	// ErrTooManyAttempts ends a series: start the form again.
	ErrTooManyAttempts = errors.New("challenge: too many attempts")
	// ErrPriceRose is a right answer to a sealed challenge that has become too cheap
	// for its client. The next challenge asks for the rest, and costs no attempt.
	ErrPriceRose = errors.New("challenge: the price has risen")
	// ErrTooLong is a response or scope over its limit.
	ErrTooLong = errors.New("challenge: too long")
	// ErrStore is a failure of the store, wrapped with its cause. It says
	// nothing about the answer.
	ErrStore = errors.New("challenge: store failed")
)

// wrongProof ends an answer at once: a next challenge would cost the server more than the client has paid.
type wrongProof struct{}

func (wrongProof) Error() string { return "challenge: wrong proof of work" }
func (wrongProof) Unwrap() error { return ErrWrong }

const (
	maxResponseBytes = 1024
	maxScopeBytes    = 256
)

func checkLength(what, text string, limit int) error {
	if len(text) > limit {
		return fmt.Errorf("%w: the %s has %d bytes and the limit is %d", ErrTooLong, what, len(text), limit)
	}
	return nil
}
