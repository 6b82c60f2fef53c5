// Package storetest checks a [store.Store] against the rules that challenges
// rely on. Run it on a store of your own, with -race too:
//
//	func TestStore(t *testing.T) {
//		if err := storetest.CheckStore(t.Context(), newStore(t), nil); err != nil {
//			t.Fatal(err)
//		}
//	}
package storetest

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/captcha/captcha/internal/option"
	"github.com/captcha/captcha/store"
)

// long is the ttl of entries that must outlast a check.
const long = 5 * time.Minute

// Options configure [CheckStore]. Each zero field means the default.
type Options struct {
	// Precision is how early or late the store may let an entry go, 1 ms to 10 s.
	// The check waits for about five times as long, and as much again for a
	// [store.Counter] and for a [store.Marker]. Default 50 ms.
	Precision time.Duration
	// Advance moves a fake clock that the store reads. Default: wait in real time.
	Advance func(time.Duration)
	// UnpaidCapacity is the room that the store has for [store.Unpaid] entries, 100
	// to 1,000,000. If it is set, the check floods that room with about three times as
	// many, so give the store a small one that nobody else uses. Default: no flood.
	UnpaidCapacity int
}

// CheckStore runs a store through the rules of [store.Store], and those of
// [store.Counter] and [store.Marker] if it is one, and returns an error that names the
// first one broken. Sets go unchecked if CreateSet reports [errors.ErrUnsupported].
// The store may hold other entries, and may be checked by several callers at once:
// keys are random, and those left behind expire within five minutes.
func CheckStore(ctx context.Context, s store.Store, options *Options) error {
	c := checker{store: s}
	if options != nil {
		c.Options = *options
	}
	check := option.NewChecker("storetest")
	check.Duration("Precision", &c.Precision, 50*time.Millisecond, time.Millisecond, 10*time.Second)
	if c.UnpaidCapacity != 0 {
		check.Int("UnpaidCapacity", &c.UnpaidCapacity, 0, 100, 1_000_000)
	}
	if err := check.Err(); err != nil {
		return err
	}
	if option.IsNil(s) {
		return errors.New("storetest: the store is nil")
	}
	rules := []rule{
		{"an absent key is ErrNotFound", c.absentIsNotFound},
		{"Get returns the value and keeps it", c.getKeeps},
		{"Take returns the value and deletes it", c.takeDeletes},
		{"Put replaces an earlier value", c.putReplaces},
		{"values are any bytes, up to 4 KiB", c.valuesAreOpaque},
		{"keys are compared byte for byte, up to 255", c.keysAreExact},
		{"no slice is shared with callers", c.nothingIsShared},
		{"a ttl that is not positive is an error", c.ttlMustBePositive},
		{"calls fail once their context is done", c.contextIsHonoured},
		{"errors quote no key or value", c.errorsKeepSecrets},
		{"an entry lives for its ttl and no longer", c.entriesExpire},
		{"of concurrent Takes, exactly one wins", c.takeIsAtomic},
		{"concurrent calls keep their keys apart", c.callersAreIndependent},
		{"an unpaid entry is found as any other", c.unpaidIsFound},
	}
	if counter, ok := s.(store.Counter); ok {
		rules = append(rules, countChecker{c, counter}.rules()...)
	}
	if marker, ok := s.(store.Marker); ok {
		rules = append(rules, markChecker{c, marker}.rules()...)
	}
	if c.UnpaidCapacity != 0 {
		rules = append(rules, c.roomRules()...)
	}
	for _, rule := range rules {
		err := guarded(func() error { return rule.check(ctx) })
		if ctx.Err() != nil {
			return fmt.Errorf("storetest: stopped while checking %q: %w", rule.name, ctx.Err())
		}
		if err != nil {
			return fmt.Errorf("storetest: the store breaks the rule %q: %w", rule.name, err)
		}
	}
	return nil
}

type rule struct {
	name  string
	check func(context.Context) error
}

type checker struct {
	Options
	store store.Store
}

// reader is Get or Take.
type reader struct {
	name string
	read func(context.Context, string) ([]byte, error)
}

func (c checker) get() reader  { return reader{"Get", c.store.Get} }
func (c checker) take() reader { return reader{"Take", c.store.Take} }

func (c checker) put(ctx context.Context, key, value string, ttl time.Duration) error {
	if err := c.store.Put(ctx, key, []byte(value), ttl); err != nil {
		return fmt.Errorf("a Put of %d bytes for %v failed: %w", len(value), ttl, err)
	}
	return nil
}

func (r reader) finds(ctx context.Context, key, want string) error {
	got, err := r.read(ctx, key)
	if err != nil {
		return fmt.Errorf("%s of a live key failed: %w", r.name, err)
	}
	if !bytes.Equal(got, []byte(want)) {
		return fmt.Errorf("%s returned %.24q (%d bytes), want %.24q (%d bytes)", r.name, got, len(got), want, len(want))
	}
	return nil
}

func (r reader) misses(ctx context.Context, key string) error {
	if got, err := r.read(ctx, key); !errors.Is(err, store.ErrNotFound) || len(got) > 0 {
		return fmt.Errorf("%s returned %.24q and the error %v, want only ErrNotFound", r.name, got, err)
	}
	return nil
}

func newKey() string { return "storetest-" + rand.Text() }

func guarded(f func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v", cause)
		}
	}()
	return f()
}

// together starts n calls at one moment and returns the first error.
func together(n int, call func(i int) error) error {
	errs, start := make([]error, n), make(chan struct{})
	var wg sync.WaitGroup
	for i := range n {
		wg.Go(func() {
			<-start
			errs[i] = guarded(func() error { return call(i) })
		})
	}
	close(start)
	wg.Wait()
	return cmp.Or(errs...)
}
