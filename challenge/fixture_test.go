package challenge_test

import (
	"context"
	"fmt"
	"io"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/store"
)

// echo is a kind written outside the project: its media spells its answer.
type echo string

type echoPuzzle challenge.Seed

func (e echo) Name() string                                { return string(e) }
func (echo) Generate(seed challenge.Seed) challenge.Puzzle { return echoPuzzle(seed) }
func (echo) Verify(seed challenge.Seed, response string) error {
	if response == "proof:" {
		return challenge.ErrEmpty
	}
	return challenge.Matcher{}.Match(response, echoPuzzle(seed).Solution())
}

func (e echo) Scaled(int) challenge.Kind { return e }

func (p echoPuzzle) Prompt() challenge.Prompt { return p.PromptIn("en") }
func (p echoPuzzle) PromptIn(language string) challenge.Prompt {
	return challenge.Prompt{Instruction: "Copy it.", Language: language, MediaType: "text/plain", Input: challenge.InputText}
}
func (p echoPuzzle) Solution() string { return fmt.Sprintf("%x", p[:8]) }
func (p echoPuzzle) Render(w io.Writer) error {
	_, err := io.WriteString(w, p.Solution())
	return err
}

// spyStore records what is put, and fails on demand.
type spyStore struct {
	store.Store
	mu              sync.Mutex
	puts            map[string][]byte
	putErr, readErr error
}

func (s *spyStore) Put(ctx context.Context, key string, value []byte, ttl time.Duration) error {
	if s.putErr != nil {
		return s.putErr
	}
	s.mu.Lock()
	s.puts[key] = value
	s.mu.Unlock()
	return s.Store.Put(ctx, key, value, ttl)
}

func (s *spyStore) Take(ctx context.Context, key string) ([]byte, error) {
	value, err := s.Store.Take(ctx, key)
	if s.readErr != nil {
		return value, s.readErr // the value too, as a careless store might
	}
	return value, err
}

type site struct {
	*challenge.Manager
	t     *testing.T
	clock *captchatest.Clock
	store *spyStore
}

// newSite's store never expires anything by itself, so the manager has to.
func newSite(t *testing.T, o challenge.Options) site {
	memory, err := store.NewMemory(&store.MemoryOptions{Now: new(captchatest.Clock).Now})
	require.NoError(t, err)
	s := site{t: t, clock: new(captchatest.Clock), store: &spyStore{Store: memory, puts: map[string][]byte{}}}
	o.Kinds, o.Now = []challenge.Kind{echo("one"), echo("two")}, s.clock.Now
	if o.Store == nil {
		o.Store = s.store
	}
	s.Manager = captchatest.NewManager(t, &o)
	return s
}

func (s site) solved(scope string) (id, solution string) {
	return captchatest.Solved(s.t, s.Manager, scope)
}
func (s site) token(scope string) string { return captchatest.Token(s.t, s.Manager, scope) }
