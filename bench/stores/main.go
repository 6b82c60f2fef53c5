// Command stores measures each store on a private server: challenges issued and
// verified a second, the server's processor time for one, and bytes for each
// that is live. Name backends to measure only those:
//
//	go run ./stores [-time 3s] [-clients 32] [-live 50000] [redis postgresql ...]
package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"math"
	"sync"
	"sync/atomic"
	"time"

	"github.com/redis/go-redis/v9/logging"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/store/drivertest/testserver"
	"github.com/captcha/captcha/vro"
)

const (
	scope = "signup"
	// The sizing is for this many challenges a second, none of them solved, so
	// that each stays for its five minutes and the minute of grace.
	sizedRate, sizedSeconds = 100_000, 360
)

type settings struct {
	duration      time.Duration
	clients, live int
}

type result struct {
	rate, bytes float64
	serverTime  time.Duration // for one challenge; 0 without a server
}

func main() {
	log.SetFlags(0)
	logging.Disable()
	var s settings
	flag.DurationVar(&s.duration, "time", 3*time.Second, "how long to issue and verify on each store")
	flag.IntVar(&s.clients, "clients", 32, "concurrent callers")
	flag.IntVar(&s.live, "live", 50_000, "unsolved challenges to measure the size with")
	flag.Parse()
	if s.duration <= 0 || s.clients < 1 || s.live < 1 {
		log.Fatal("stores: -time, -clients and -live must be positive")
	}
	backends := flag.Args()
	if len(backends) == 0 {
		backends = []string{"memory", "redis", "cluster", "postgresql", "mariadb", "sqlite"}
	}
	fmt.Println("| store | issued and verified a second | server CPU for one | bytes for a live one | server cores at 100,000 a second | size if none is solved |")
	fmt.Println("|---|--:|--:|--:|--:|--:|")
	for _, backend := range backends {
		r, err := s.measure(backend)
		if err != nil {
			log.Fatalf("stores: %s: %v", backend, err)
		}
		serverTime, cores := "-", "-"
		if r.serverTime > 0 {
			serverTime, cores = fmt.Sprint(r.serverTime.Microseconds(), " µs"), fmt.Sprint(math.Ceil(r.serverTime.Seconds()*sizedRate))
		}
		fmt.Printf("| %s | %.0f | %s | %.0f | %s | %.1f GB |\n", backend, r.rate, serverTime, r.bytes, cores, r.bytes*sizedRate*sizedSeconds/1e9)
	}
}

func (s settings) measure(backend string) (result, error) {
	if backend == "memory" {
		memory, err := store.NewMemory(&store.MemoryOptions{Capacity: s.live + s.clients})
		if err != nil {
			return result{}, err
		}
		return s.run(memory, heapBytes, func() time.Duration { return 0 })
	}
	server, err := testserver.Start(testserver.Backend(backend))
	if err != nil {
		return result{}, err
	}
	defer server.Stop()
	shared, connections, err := server.Open(context.Background())
	if err != nil {
		return result{}, err
	}
	defer func() { _ = connections.Close() }()
	return s.run(shared, func() (int64, error) { return serverBytes(server) }, server.CPUTime)
}

// run fills the store, and then measures the rate beside those live challenges.
func (s settings) run(shared store.Store, size func() (int64, error), cpuTime func() time.Duration) (result, error) {
	ctx := context.Background()
	kind, err := vro.New(nil)
	if err != nil {
		return result{}, err
	}
	manager, err := challenge.NewManager(&challenge.Options{Kinds: []challenge.Kind{kind}, Store: shared})
	if err != nil {
		return result{}, err
	}
	issue := func() (*challenge.Challenge, error) { return manager.Issue(ctx, challenge.Request{Scope: scope}) }
	// A wrong answer costs the store what a right one does, and needs no look at the solution.
	issueAndVerify := func() error {
		c, err := issue()
		if err != nil {
			return err
		}
		if err := manager.Verify(ctx, scope, c.ID, "wrong"); !errors.Is(err, challenge.ErrWrong) {
			return fmt.Errorf("verifying: %w", err)
		}
		return nil
	}

	// Opens the connections, whose buffers are no part of a challenge's size.
	_, warmErr := s.repeat(func(n int64) bool { return n <= int64(50*s.clients) }, issueAndVerify)
	empty, emptyErr := size()
	_, fillErr := s.repeat(func(n int64) bool { return n <= int64(s.live) }, func() error { _, err := issue(); return err })
	full, fullErr := size()
	start, startCPU := time.Now(), cpuTime()
	count, err := s.repeat(func(int64) bool { return time.Since(start) < s.duration }, issueAndVerify)
	return result{
		rate:       float64(count) / time.Since(start).Seconds(),
		serverTime: (cpuTime() - startCPU) / time.Duration(max(1, count)),
		bytes:      float64(full-empty) / float64(s.live),
	}, errors.Join(warmErr, emptyErr, fillErr, fullErr, err)
}

// repeat has all clients do the work while more says so of its nth time.
func (s settings) repeat(more func(n int64) bool, work func() error) (done int64, err error) {
	var count atomic.Int64
	var wg sync.WaitGroup
	errs := make([]error, s.clients)
	for i := range errs {
		wg.Go(func() {
			for errs[i] == nil && more(count.Add(1)) {
				errs[i] = work()
			}
		})
	}
	wg.Wait()
	return count.Load() - int64(s.clients), cmp.Or(errs...)
}
