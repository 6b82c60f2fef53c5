package storetest_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/store/internal/marks"
	"github.com/captcha/captcha/store/storetest"
)

func TestBrokenMarkersAreNamed(t *testing.T) {
	faultsByRule := map[string][]string{
		"a member is marked once in each set":                                {"marks again", "has one set"},
		"Mark never creates a set":                                           {"creates the set"},
		"CreateSet leaves a set that exists as it is":                        {"empties the set"},
		"the names of sets and members are compared byte for byte, up to 64": {"folds the case of members"},
		"sets live apart from entries and counts":                            {"takes the entry"},
		"CreateSet and Mark refuse bad arguments and a context that is done": {"checks no mark", "marks whatever the context", "a failed mark means lost"},
		"the errors of CreateSet and Mark quote no name":                     {"quotes a member"},
		"sets and marks live for their ttl, and then take no room":           {"sets for ever", "marks for ever", "renews the set", "unmarks early", "counts expired marks"},
		"a set that is too full is dropped whole":                            {"has no capacity", "evicts marks", "refuses but keeps the set"},
		"of concurrent Marks, exactly one wins":                              {"Mark is not atomic"},
		"a Marker's Add takes 64 changes":                                    {"takes 16 changes"},
	}
	for rule, faults := range faultsByRule {
		for _, fault := range faults {
			t.Run(fault, func(t *testing.T) {
				t.Parallel()
				require.ErrorContains(t, checkFaultyMarker(t, fault), fmt.Sprintf("breaks the rule %q", rule))
			})
		}
	}
	require.NoError(t, checkFaultyMarker(t, "none"), "each failure above must come from its fault alone")
	require.NoError(t, checkFaultyMarker(t, "is refused sets"))
}

func TestACounterThatIsNoMarkerMayRefuse17Changes(t *testing.T) {
	for _, fault := range []string{"takes 16 changes", "none"} {
		f := newFaultyMarker(t, fault)
		plain := struct {
			store.Store
			store.Counter
		}{f, f}
		require.NoError(t, storetest.CheckStore(t.Context(), plain, &storetest.Options{Advance: f.clock.Advance}))
	}
}

func checkFaultyMarker(t *testing.T, fault string) error {
	f := newFaultyMarker(t, fault)
	return storetest.CheckStore(t.Context(), f, &storetest.Options{Advance: f.clock.Advance})
}

// faultyMarker is a sound store, counter and marker but for the one fault that it is given.
type faultyMarker struct {
	*store.Memory
	fault string
	clock captchatest.Clock
	mu    sync.Mutex
	sets  map[string]set
}

type set struct {
	expires time.Time
	marks   map[string]time.Time
}

func newFaultyMarker(t *testing.T, fault string) *faultyMarker {
	f := &faultyMarker{fault: fault, sets: map[string]set{}}
	var err error
	f.Memory, err = store.NewMemory(&store.MemoryOptions{Now: f.clock.Now})
	require.NoError(t, err)
	return f
}

func (f *faultyMarker) Add(ctx context.Context, changes ...store.Change) ([]int64, error) {
	if f.fault == "takes 16 changes" && len(changes) > 16 {
		return nil, errors.New("too many changes")
	}
	return f.Memory.Add(ctx, changes...)
}

func (f *faultyMarker) CreateSet(ctx context.Context, name string, ttl time.Duration) error {
	if err := cmp.Or(marks.CheckSet(name, ttl), ctx.Err()); err != nil {
		return err
	}
	switch f.fault {
	case "is refused sets":
		return fmt.Errorf("no rights: %w", errors.ErrUnsupported)
	case "takes the entry":
		_, _ = f.Take(ctx, name)
	case "has one set":
		name = ""
	case "sets for ever":
		ttl = time.Hour
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	now := f.clock.Now()
	if s := f.sets[name]; !s.expires.After(now) || f.fault == "empties the set" {
		f.sets[name] = set{now.Add(ttl), map[string]time.Time{}}
	} else if f.fault == "renews the set" {
		f.sets[name] = set{now.Add(ttl), s.marks}
	}
	return nil
}

func (f *faultyMarker) Mark(ctx context.Context, name, member string, ttl time.Duration, capacity int) error {
	switch err := marks.CheckMark(name, member, ttl, capacity); {
	case err != nil && f.fault != "checks no mark":
		return err
	case ctx.Err() != nil && f.fault == "a failed mark means lost":
		return store.ErrNotFound
	case ctx.Err() != nil && f.fault != "marks whatever the context":
		return ctx.Err()
	}
	switch f.fault {
	case "has one set":
		name = ""
	case "creates the set":
		_ = f.CreateSet(ctx, name, ttl)
	case "folds the case of members":
		member = strings.ToLower(member)
	case "marks for ever":
		ttl = time.Hour
	case "unmarks early":
		ttl /= 10
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	s, now := f.sets[name], f.clock.Now()
	switch marked := s.marks[member].After(now); {
	case !s.expires.After(now):
		return store.ErrNotFound
	case marked && f.fault == "quotes a member":
		return fmt.Errorf("%s: %w", member, store.ErrMarked)
	case marked && f.fault != "marks again":
		return store.ErrMarked
	}
	if len(s.marks) >= capacity && f.fault != "counts expired marks" {
		maps.DeleteFunc(s.marks, func(_ string, expires time.Time) bool { return !expires.After(now) })
	}
	if f.fault == "Mark is not atomic" {
		f.mu.Unlock()
		runtime.Gosched() // so that it shows on one core too
		f.mu.Lock()
	}
	switch {
	case len(s.marks) < capacity, f.fault == "has no capacity":
	case f.fault == "evicts marks":
		delete(s.marks, slices.Min(slices.Collect(maps.Keys(s.marks))))
	case f.fault == "refuses but keeps the set":
		return store.ErrNotFound
	default:
		delete(f.sets, name)
		return store.ErrNotFound
	}
	s.marks[member] = now.Add(ttl)
	return nil
}
