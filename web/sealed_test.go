package web_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha"
	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/web"
)

// spyStore counts round trips, and can be down, emptied, or without the right to mark.
type spyStore struct {
	memory        atomic.Pointer[store.Memory]
	now           func() time.Time
	calls, writes atomic.Int64
	down          atomic.Bool
	cannotMark    bool
}

func (s *spyStore) flush() {
	s.memory.Store(challenge.Must(store.NewMemory(&store.MemoryOptions{Now: s.now})))
}

// call returns a context that has ended while the store is down.
func (s *spyStore) call(ctx context.Context, isWrite bool) (context.Context, *store.Memory) {
	if s.calls.Add(1); isWrite {
		s.writes.Add(1)
	}
	if s.down.Load() {
		ended, cancel := context.WithCancel(ctx)
		cancel()
		ctx = ended
	}
	return ctx, s.memory.Load()
}

func (s *spyStore) Put(ctx context.Context, key string, value []byte, ttl time.Duration) error {
	ctx, m := s.call(ctx, true)
	return m.Put(ctx, key, value, ttl)
}

func (s *spyStore) Get(ctx context.Context, key string) ([]byte, error) {
	ctx, m := s.call(ctx, false)
	return m.Get(ctx, key)
}

func (s *spyStore) Take(ctx context.Context, key string) ([]byte, error) {
	ctx, m := s.call(ctx, true)
	return m.Take(ctx, key)
}

func (s *spyStore) Add(ctx context.Context, changes ...store.Change) ([]int64, error) {
	ctx, m := s.call(ctx, slices.ContainsFunc(changes, func(c store.Change) bool { return c.By != 0 }))
	return m.Add(ctx, changes...)
}

func (s *spyStore) CreateSet(ctx context.Context, set string, ttl time.Duration) error {
	if s.cannotMark {
		return errors.ErrUnsupported
	}
	ctx, m := s.call(ctx, true)
	return m.CreateSet(ctx, set, ttl)
}

func (s *spyStore) Mark(ctx context.Context, set, member string, ttl time.Duration, capacity int) error {
	ctx, m := s.call(ctx, true)
	return m.Mark(ctx, set, member, ttl, capacity)
}

// cost returns the round trips of do, and how many of them wrote.
func (s *spyStore) cost(do func()) [2]int64 {
	calls, writes := s.calls.Load(), s.writes.Load()
	do()
	return [2]int64{s.calls.Load() - calls, s.writes.Load() - writes}
}

func newSealedSite(t *testing.T, replicas int, change func(*captcha.Options)) (*pricedSite, *spyStore) {
	spy := new(spyStore)
	s := newPricedSite(t, replicas, func(o *captcha.Options) {
		spy.now, o.Store = o.Manager.Now, spy
		spy.flush()
		if change != nil {
			change(o)
		}
	})
	s.sealed = true
	return s, spy
}

func (s *pricedSite) pay(addr string, count int) {
	s.t.Helper()
	for range count {
		require.True(s.t, s.passes(addr, s.issue(addr, "")))
	}
}

func (s *pricedSite) solve(addr string, c pricedReply) pricedReply {
	return s.answer(addr, c.ID, s.solution(c.ID))
}

func TestOnlyPaidRequestsWriteAndAPassTakesFiveRoundTrips(t *testing.T) {
	s, spy := newSealedSite(t, 1, nil)
	s.pay(stranger, 1) // the first makes the key
	var c pricedReply
	assert.Equal(t, [2]int64{1, 0}, spy.cost(func() { c = s.issue(bot, "") }))
	assert.Equal(t, [2]int64{1, 0}, spy.cost(func() { s.issue(bot, "classic") }))
	assert.Equal(t, [2]int64{1, 0}, spy.cost(func() { s.post(bot, "challenges/"+c.ID+"/renew", "") }))
	assert.Equal(t, [2]int64{0, 0}, spy.cost(func() { assert.Equal(t, pricedReply{Reason: "wrong"}, s.answer(bot, c.ID, "1,2")) }))
	assert.Equal(t, [2]int64{1, 0}, spy.cost(func() { s.page(bot) }))
	assert.True(t, s.passes(bot, c), "a wrong proof spent nothing")
	assert.EqualValues(t, 5, spy.cost(func() { s.pay(bot, 1) })[0])

	s.sealed = false
	for range 10 {
		assert.EqualValues(t, 5+1, spy.cost(func() { s.pay(stranger, 1) })[0], "one is the test's, for the solution")
	}
}

func TestSealedChallengesCountWhenPaidAndAgainstWhoGotThem(t *testing.T) {
	s, _ := newSealedSite(t, 2, nil)
	assert.Equal(t, 1, s.draw(bot, 100).Price.Step)
	for i := range 60 {
		c := s.issue(bot, "")
		require.Equal(t, 1<<min(i/10, 4), c.Price.Units)
		require.True(t, s.passes(stranger, c))
	}
	assert.Equal(t, 1, s.issue(stranger, "").Price.Step)
	assert.Equal(t, 1, s.issue("192.0.2.2", "").Price.Step)
}

func TestAHoardedChallengeAsksForTheRest(t *testing.T) {
	s, _ := newSealedSite(t, 2, nil)
	hoard := []pricedReply{s.issue(bot, ""), s.issue(bot, ""), s.issue(bot, "")}
	s.pay(bot, 19)
	assert.True(t, s.passes(bot, hoard[0]), "one step is let go")

	rose := s.solve(bot, hoard[1])
	require.Equal(t, "price_rose", rose.Reason)
	assert.Equal(t, challenge.Price{Step: 3, Units: 3}, rose.Next.Price)
	assert.Equal(t, 4, rose.Next.AttemptsLeft)
	assert.Equal(t, "not_found", s.solve(bot, hoard[1]).Reason, "its work counts once")
	assert.Equal(t, 4, s.post(bot, "challenges/"+rose.Next.ID+"/renew", "").Price.Units, "renewing does not copy the credit")
	assert.Equal(t, challenge.Price{Step: 3, Units: 4}, s.pass(bot, *rose.Next).Price)

	s.pay(bot, 9)
	withPuzzle, alone := s.issue(bot, ""), s.issue(bot, "pow")
	require.Equal(t, challenge.Price{Step: 4, Units: 8}, withPuzzle.Price, "the refused one was not counted")
	s.pay(bot, 10)
	for want, c := range map[string]pricedReply{"pow 8": withPuzzle, "pow 32": alone, "classic+pow 15": hoard[2]} {
		rest := s.solve(bot, c).Next
		require.NotNil(t, rest, want)
		assert.Equal(t, want, fmt.Sprint(rest.Kind, " ", rest.Price.Units))
		assert.True(t, s.passes(bot, *rest))
	}
}

func TestASealedPuzzleGetsOneGuess(t *testing.T) {
	s, spy := newSealedSite(t, 2, nil)
	fallback, withWork := s.issue(bot, "classic"), s.issue(bot, "classic+pow")
	proof, answer, _ := strings.Cut(s.solution(withWork.ID), ":")
	assert.Zero(t, spy.cost(func() {
		for _, response := range []string{"0:" + answer, ":" + answer, answer} {
			assert.Equal(t, pricedReply{Reason: "wrong"}, s.answer(bot, withWork.ID, response))
		}
		assert.Equal(t, "empty", s.answer(bot, withWork.ID, proof+":").Reason)
	})[1])
	for id, wrong := range map[string]string{fallback.ID: "wrong", withWork.ID: proof + ":wrong"} {
		assert.Equal(t, 3, s.answer(bot, id, wrong).Next.AttemptsLeft)
		assert.Equal(t, "not_found", s.answer(bot, id, s.solution(id)).Reason)
	}
	hoard := make([]pricedReply, 5)
	for i := range hoard {
		hoard[i] = s.issue(bot, "classic")
	}
	for _, c := range hoard[:4] {
		assert.True(t, s.passes(bot, c), "the replay cost no fallback")
	}
	assert.Zero(t, spy.cost(func() { assert.Equal(t, "no_fallback", s.solve(bot, hoard[4]).Reason) })[1], "a refused try is not counted")
	assert.Equal(t, "no_fallback", s.issue(bot, "classic").Reason)
}

func TestOneOf64RightAnswersPasses(t *testing.T) {
	s, _ := newSealedSite(t, 2, func(o *captcha.Options) { o.Manager.Observer = nil })
	id := s.issue(bot, "").ID
	body := fmt.Sprintf(`{"response": %q}`, s.solution(id))
	var passes atomic.Int64
	var all sync.WaitGroup
	for i := range 64 {
		all.Go(func() {
			if strings.Contains(serve(s.replicas[i%2], newRequest("POST", "/challenges/"+id+"/answer", body)).Body.String(), `"passed":true`) {
				passes.Add(1)
			}
		})
	}
	all.Wait()
	assert.EqualValues(t, 1, passes.Load())
}

func TestAnEmptiedStoreLetsNothingPassTwiceAndWastesNoWork(t *testing.T) {
	s, spy := newSealedSite(t, 2, nil)
	spent, plain := s.issue(bot, ""), s.plainForm(bot)
	solution := s.solution(spent.ID)
	require.NotEmpty(t, s.answer(bot, spent.ID, solution).Token)
	s.draw(bot, 2)
	require.Equal(t, http.StatusOK, s.send(bot, plain).Code)

	spy.flush()
	for range 2 { // each replica issues, and the other judges
		s.pay(stranger, 1)
	}
	for range 2 {
		assert.Equal(t, "not_found", s.answer(bot, spent.ID, solution).Reason)
	}
	for range 2 {
		assert.Equal(t, http.StatusForbidden, s.send(bot, plain).Code)
	}
	spy.flush()
	assert.Equal(t, http.StatusOK, s.send(bot, s.plainForm(bot)).Code)
}

func TestIssuingGoesOnWhileTheStoreIsDownAndAnswersFailClosed(t *testing.T) {
	s, spy := newSealedSite(t, 1, nil)
	for range 2 { // without a key in the store, and with one
		spy.down.Store(true)
		c := s.issue(bot, "")
		require.NotEmpty(t, c.ID)
		assert.Contains(t, s.page(bot), "captcha-token-id")
		assert.Equal(t, "unavailable", s.solve(bot, c).Reason)
		spy.down.Store(false)
		assert.True(t, s.passes(bot, c), "the work is not lost")
		s.clock.Advance(time.Minute)
	}
}

func TestKeysChangeDailyAndOpenChallengesOutliveThemAndTheOptions(t *testing.T) {
	s, spy := newSealedSite(t, 1, nil)
	first := s.issue(bot, "")
	s.clock.Advance(24*time.Hour - time.Minute)
	last := s.issue(bot, "")
	s.clock.Advance(2 * time.Minute)
	const keyPart = 12
	assert.Equal(t, first.ID[:keyPart], last.ID[:keyPart])
	assert.NotEqual(t, first.ID[:keyPart], s.issue(bot, "").ID[:keyPart])
	assert.Equal(t, "not_found", s.answer(bot, first.ID, "1").Reason)

	proof := s.solution(last.ID)
	s.replicas[0] = challenge.Must(captcha.New(&captcha.Options{
		Store: spy, Manager: challenge.Options{Now: s.clock.Now}, UnitHashes: 777, Steps: []web.Step{{Units: 3}},
	}))
	assert.NotEmpty(t, s.answer(bot, last.ID, proof).Token)
}

func TestALateSealedAnswerGetsTheNextForNothing(t *testing.T) {
	s, _ := newSealedSite(t, 1, nil)
	c := s.issue(bot, "")
	solution := s.solution(c.ID)
	s.clock.Advance(5 * time.Minute)
	late := s.answer(bot, c.ID, solution)
	assert.Equal(t, "expired", late.Reason)
	assert.Equal(t, 4, late.Next.AttemptsLeft)
	assert.Greater(t, len(late.Next.ID), 22)
}

func TestAStoreWithoutMarksGetsStoredChallengesAndReferences(t *testing.T) {
	type counting struct {
		store.Store
		store.Counter
	}
	for name, wrap := range map[string]func(*spyStore) store.Store{
		"only a store": func(spy *spyStore) store.Store { return struct{ store.Store }{spy} },
		"a counter":    func(spy *spyStore) store.Store { return counting{spy, spy} },
		"no right":     func(spy *spyStore) store.Store { spy.cannotMark = true; return spy },
	} {
		s, _ := newSealedSite(t, 1, func(o *captcha.Options) { o.Store = wrap(o.Store.(*spyStore)) })
		c := s.issue(bot, "")
		assert.Len(t, c.ID, 22, name)
		assert.NoError(t, s.replica().Report(t.Context(), s.pass(bot, c).Reference, web.Abuse), name)
		assert.Equal(t, 5, s.issue(bot, "").Price.Step, name)
		assert.Equal(t, http.StatusOK, s.send(stranger, s.plainForm(stranger)).Code, name)
	}
}

func TestASeedGivesTheSameChallengesSealedAsStored(t *testing.T) {
	run := func(sealed bool) (ids, solutions []string) {
		s, _ := newSealedSite(t, 1, func(o *captcha.Options) { o.Manager.Rand = rand.NewChaCha8(challenge.SeedOf("test")) })
		for s.sealed = sealed; len(ids) < 3; {
			c := s.issue(bot, "")
			ids, solutions = append(ids, c.ID), append(solutions, s.solution(c.ID))
			require.True(t, s.passes(bot, c))
		}
		return ids, solutions
	}
	ids, solutions := run(true)
	again, _ := run(true)
	_, stored := run(false)
	assert.Equal(t, ids, again)
	assert.Equal(t, stored, solutions)
}

func TestNoOtherWayInLeavesASealedPassUncounted(t *testing.T) {
	s, _ := newSealedSite(t, 1, nil)
	manager := s.replica().Manager()
	c := s.issue(bot, "")
	assert.ErrorIs(t, manager.WithPricer(nil).Verify(t.Context(), "signup", c.ID, s.solution(c.ID)), challenge.ErrNotFound)
	assert.Equal(t, http.StatusForbidden, s.send(bot, url.Values{"captcha-token-id": {c.ID}, "captcha-token-answer": {s.solution(c.ID)}}).Code)
	for range 10 {
		c := s.issue(bot, "")
		require.NoError(t, manager.Verify(t.Context(), "signup", c.ID, captchatest.Solution(t, manager, c.ID)))
	}
	assert.Equal(t, 2, s.issue(bot, "").Price.Step)
}

func TestAPageViewPastItsLimitDoesNotReachTheStore(t *testing.T) {
	s, spy := newSealedSite(t, 1, func(o *captcha.Options) { o.Web.Limits.Issue, o.Web.Price.Fallbacks = 2, 1 })
	require.Equal(t, http.StatusOK, s.send(bot, s.plainForm(bot)).Code)
	assert.Contains(t, s.page(bot), "No more puzzles are available")
	assert.Zero(t, spy.cost(func() { s.page(bot) })[0])
}
