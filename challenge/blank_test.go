package challenge_test

import (
	"context"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/classic"
	"github.com/captcha/captcha/pow"
	"github.com/captcha/captcha/store"
)

// interruptedStore runs a function once, just after the next read.
type interruptedStore struct {
	store.Store
	interrupt func()
}

func (s *interruptedStore) after(value []byte, err error) ([]byte, error) {
	if interrupt := s.interrupt; interrupt != nil {
		s.interrupt = nil
		interrupt()
	}
	return value, err
}

func (s *interruptedStore) Get(ctx context.Context, key string) ([]byte, error) {
	return s.after(s.Store.Get(ctx, key))
}

func (s *interruptedStore) Take(ctx context.Context, key string) ([]byte, error) {
	return s.after(s.Store.Take(ctx, key))
}

// placeholderKind takes the word "none" for a blank answer.
type placeholderKind struct{ challenge.Kind }

func (k placeholderKind) Verify(seed challenge.Seed, response string) error {
	if response == "none" {
		return challenge.ErrEmpty
	}
	return k.Kind.Verify(seed, response)
}

func TestTheRightAnswerPassesWhileABlankOneIsJudged(t *testing.T) {
	kind := placeholderKind{challenge.Must(pow.New(&pow.Options{Kind: challenge.Must(classic.New(nil)), Targets: 1}))}
	s := &interruptedStore{Store: challenge.Must(store.NewMemory(nil))}
	m := captchatest.NewManager(t, &challenge.Options{Kinds: []challenge.Kind{kind}, Store: s})
	race := func(blank func(proof string) string) {
		id, solution := captchatest.Solved(t, m, "")
		proof, _, _ := strings.Cut(solution, ":")
		right := challenge.ErrNotFound
		s.interrupt = func() { right = m.Verify(t.Context(), "", id, solution) }
		assert.ErrorIs(t, m.Verify(t.Context(), "", id, blank(proof)), challenge.ErrEmpty)
		assert.NoError(t, right)
		assert.ErrorIs(t, m.Verify(t.Context(), "", id, solution), challenge.ErrNotFound, "the blank one brought nothing back")
	}
	for _, rest := range []string{":", ": \u200b"} {
		race(func(proof string) string { return proof + rest })
	}
	id, _ := captchatest.Solved(t, m, "")
	assert.ErrorIs(t, m.Verify(t.Context(), "", id, "none"), challenge.ErrEmpty)
	race(func(string) string { return "none" })
	race(func(proof string) string { return proof })
}
