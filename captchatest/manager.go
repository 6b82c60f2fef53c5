// Package captchatest helps to test code that is guarded by a CAPTCHA, and
// kinds written outside this project.
//
// [NewManager] gives a manager that issues the same challenges on every run,
// [Solution] and [Token] get past it, and a [Clock] lets challenges expire
// without a wait. [CheckKind] holds a kind to the rules that managers rely on.
package captchatest

import (
	"math/rand/v2"
	"testing"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/state/hooks"
)

// NewManager returns a manager for tests. Unless the options set Rand, its ids
// and challenges follow from the test's name. Unless they set Now, its time
// stands still: pass the Now method of a [Clock] to move it. A guard on it has no
// rate limits but those that the test sets.
func NewManager(t testing.TB, options *challenge.Options) *challenge.Manager {
	t.Helper()
	var o challenge.Options
	if options != nil {
		o = *options
	}
	if o.Rand == nil {
		o.Rand = rand.NewChaCha8(challenge.SeedOf(t.Name()))
	}
	if o.Now == nil {
		o.Now = new(Clock).Now
	}
	m, err := challenge.NewManager(&o)
	if err != nil {
		t.Fatal(err)
	}
	hooks.Of(m).UnderTest.Store(true)
	return m
}

// Solution returns a response that passes the live challenge id, and spends
// nothing. It works with any manager, and for the plain form's challenge too.
func Solution(t testing.TB, m *challenge.Manager, id string) string {
	t.Helper()
	puzzle, err := m.WithPricer(nil).Puzzle(t.Context(), id) // the plain form's has no price
	if err != nil {
		t.Fatalf("captchatest: finding the solution: %v", err)
	}
	return puzzle.Solution()
}

// Solved issues a challenge for scope and returns its id and solution, ready to
// post to a form that calls [challenge.Manager.Verify].
func Solved(t testing.TB, m *challenge.Manager, scope string) (id, solution string) {
	t.Helper()
	c, err := m.Issue(t.Context(), challenge.Request{Scope: scope})
	if err != nil {
		t.Fatalf("captchatest: issuing a challenge: %v", err)
	}
	return c.ID, Solution(t, m, c.ID)
}

// Token solves a challenge for scope and returns the pass token, ready to post
// to a form that calls [challenge.Manager.Redeem]. From then on a guard on m has no
// rate limits but those that its options set, so a test may send any number of forms.
func Token(t testing.TB, m *challenge.Manager, scope string) string {
	t.Helper()
	hooks.Of(m).UnderTest.Store(true)
	id, solution := Solved(t, m, scope)
	result, err := m.Answer(t.Context(), id, solution, "")
	if err != nil {
		t.Fatalf("captchatest: answering a challenge: %v", err)
	}
	return result.Token
}
