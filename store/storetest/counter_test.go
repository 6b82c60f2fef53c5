package storetest_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/store/internal/counts"
	"github.com/captcha/captcha/store/storetest"
)

func TestBrokenCountersAreNamed(t *testing.T) {
	faultsByRule := map[string][]string{
		"Add returns the new count":                                {"returns the old count", "has 32 bits"},
		"Add takes 16 changes and answers in their order":          {"answers in key order", "takes 8 changes"},
		"a count never falls below 0":                              {"hides a debt"},
		"the keys of counts are compared byte for byte, up to 255": {"folds the case of counts"},
		"counts live apart from entries":                           {"replaces the entry"},
		"Add shares no slice with callers":                         {"sorts the caller's changes", "reuses its values"},
		"an Add of no changes returns nothing":                     {"needs a change"},
		"an Add with bad arguments fails and changes nothing":      {"checks nothing", "checks too late"},
		"Add fails once its context is done":                       {"adds whatever the context"},
		"the errors of Add quote no key":                           {"quotes a count's key"},
		"a count lives for the TTL of the change that creates it": {
			"counts for ever", "forgets early", "extends", "shortens", "deletes at 0", "reading creates", "subtracting creates", "tiny TTL lasts", "revives",
		},
		"concurrent changes each take effect once": {"Add is not atomic", "reads back later"},
	}
	for rule, faults := range faultsByRule {
		for _, fault := range faults {
			t.Run(fault, func(t *testing.T) {
				t.Parallel()
				require.ErrorContains(t, checkFaultyCounter(t.Context(), fault), fmt.Sprintf("breaks the rule %q", rule))
			})
		}
	}
	require.NoError(t, checkFaultyCounter(t.Context(), "none"), "each failure above must come from its fault alone")
}

func checkFaultyCounter(ctx context.Context, fault string) error {
	s := &faultyCounter{faulty: faulty{fault: fault, entries: map[string]entry{}}, counts: map[string]count{}}
	return storetest.CheckStore(ctx, s, &storetest.Options{Advance: s.clock.Advance})
}

// faultyCounter is a sound store and counter but for the one fault that it is given.
type faultyCounter struct {
	faulty
	counts map[string]count
	values [counts.MaxChanges]int64
}

type count struct {
	value   int64
	expires time.Time
}

func (f *faultyCounter) refusal(ctx context.Context, changes []store.Change) error {
	switch err := counts.Check(changes); {
	case ctx.Err() != nil && f.fault != "adds whatever the context":
		return ctx.Err()
	case f.fault == "takes 8 changes" && len(changes) > 8, f.fault == "needs a change" && len(changes) == 0:
		return errors.New("bad changes")
	case f.fault == "checks nothing", err == nil:
		return nil
	case f.fault == "quotes a count's key":
		return fmt.Errorf("%v: %w", changes, err)
	case f.fault == "checks too late":
		f.apply(changes[0])
		fallthrough
	default:
		return err
	}
}

func (f *faultyCounter) Add(ctx context.Context, changes ...store.Change) ([]int64, error) {
	if err := f.refusal(ctx, changes); err != nil {
		return nil, err
	}
	byKey := func(a, b store.Change) int { return strings.Compare(a.Key, b.Key) }
	values := make([]int64, len(changes))
	switch f.fault {
	case "reuses its values":
		values = f.values[:len(changes)]
	case "answers in key order":
		changes = slices.SortedFunc(slices.Values(changes), byKey)
	case "sorts the caller's changes":
		defer slices.SortFunc(changes, byKey)
	}
	for i, c := range changes {
		values[i] = f.apply(c)
		if f.fault == "reads back later" {
			runtime.Gosched()
			values[i] = f.apply(store.Change{Key: c.Key})
		}
	}
	return values, nil
}

func (f *faultyCounter) apply(c store.Change) int64 {
	f.mu.Lock()
	defer f.mu.Unlock()
	switch f.fault {
	case "folds the case of counts":
		c.Key = strings.ToLower(c.Key)
	case "replaces the entry":
		delete(f.entries, c.Key)
	case "forgets early":
		c.TTL /= 10
	}
	now := f.clock.Now()
	n, exists := f.counts[c.Key]
	live := now.Before(n.expires) || exists && (f.fault == "counts for ever" || f.fault == "revives" && c.By > 0)
	end := now.Add(c.TTL)
	switch {
	case live && (f.fault == "extends" && end.After(n.expires) || f.fault == "shortens" && c.By > 0 && end.Before(n.expires)):
		n.expires = end
	case live:
	case f.fault == "tiny TTL lasts" && c.By > 0 && c.TTL < time.Millisecond:
		n = count{0, now.Add(time.Hour)}
	case c.By > 0, f.fault == "reading creates" && c.By == 0, f.fault == "subtracting creates" && c.By < 0:
		n = count{0, end}
	default:
		return 0
	}
	old := n.value
	n.value = max(old+int64(c.By), 0)
	switch f.fault {
	case "has 32 bits":
		n.value = int64(int32(n.value))
	case "hides a debt":
		if c.By < -1 {
			n.value = old + int64(c.By)
		}
	case "deletes at 0":
		if n.value == 0 {
			n.expires = now
		}
	case "Add is not atomic":
		f.mu.Unlock()
		runtime.Gosched() // so that it shows on one core too
		f.mu.Lock()
	}
	f.counts[c.Key] = n
	if f.fault == "returns the old count" {
		return old
	}
	return max(n.value, 0)
}
