package main

import (
	"context"
	"fmt"
	"net/http"
	"net/netip"
	"slices"
	"time"

	"github.com/captcha/captcha"
	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/web"
)

const (
	usualRate = 100 // passes an hour
	// usualNetworks is how many networks the usual visitors come from.
	usualNetworks = 500
	accountHeader = "Signed-In-As"
)

// site is the recommended set-up on replicas that share a store and take requests in turn.
type site struct {
	clock    captchatest.Clock
	options  captcha.Options
	replicas []*web.Handler
	turn     int
	visits   int // by the usual visitors
	// usual is what they have paid since it was last reset.
	usual tally
}

// newSite starts an hour before midnight, so that its calm days are whole ones.
func newSite(size size, rules ...web.Rule) *site {
	s := new(site)
	s.clock.Advance(-time.Hour)
	s.options = captcha.Options{
		Store:   challenge.Must(store.NewMemory(&store.MemoryOptions{Now: s.clock.Now, Capacity: size.capacity, CountCapacity: size.countCapacity})),
		Manager: challenge.Options{Now: s.clock.Now},
		Web:     web.Options{Price: &web.Price{Rules: rules, Account: func(r *http.Request) string { return r.Header.Get(accountHeader) }}},
	}
	s.restart(2)
	return s
}

// newCalmSite has had its usual visitors for some days.
func newCalmSite(size size, rules ...web.Rule) *site {
	s := newSite(size, rules...)
	s.run(size.calmTime())
	return s
}

func (s size) calmTime() time.Duration { return time.Duration(24*s.calmDays+1) * time.Hour }

// restart leaves the replicas only what the store knows.
func (s *site) restart(replicas int) {
	s.replicas = nil
	for range replicas {
		s.replicas = append(s.replicas, challenge.Must(captcha.New(&s.options)))
	}
}

func (s *site) replica() *web.Handler {
	s.turn++
	return s.replicas[s.turn%len(s.replicas)]
}

// stream is something that happens at an even rate.
type stream struct {
	perHour int
	act     func(n int)
}

// run lets time pass, with the usual visitors and the given streams.
func (s *site) run(length time.Duration, streams ...stream) {
	s.usual = tally{}
	streams = append(slices.Clip(streams), stream{usualRate, func(int) {
		s.visits++
		s.usual.add(s.pass(usualVisitor(s.visits)))
	}})
	began, done := s.clock.Now(), make([]int, len(streams))
	for {
		next, at := -1, length
		for i, stream := range streams {
			if due := time.Duration(done[i]) * time.Hour / time.Duration(stream.perHour); due < at {
				next, at = i, due
			}
		}
		s.clock.Advance(max(0, began.Add(at).Sub(s.clock.Now())))
		if next < 0 {
			return
		}
		streams[next].act(done[next])
		done[next]++
	}
}

// The groups of addresses, each a block of the documentation prefix 3fff::/20.
const (
	usualBlock = iota
	botBlock
	strangerBlock
	otherBlock
)

// address returns a client, a /64, within a network, a /48.
func address(block, network, client int) visitor {
	return visitor{addr: netip.AddrFrom16([16]byte{0x3f, 0xff, byte(block), byte(network >> 16), byte(network >> 8), byte(network), byte(client >> 8), byte(client), 15: 1})}
}

func usualVisitor(n int) visitor { return address(usualBlock, n%usualNetworks, n/usualNetworks) }

func (s *site) report(p payment, outcome web.Outcome) {
	if err := s.replica().Report(context.Background(), p.reference, outcome); err != nil {
		panic(err)
	}
}

// tally sums up payments.
type tally struct{ passes, units, most, puzzles int }

func (t *tally) add(p payment) {
	t.passes, t.units, t.most = t.passes+1, t.units+p.units, max(t.most, p.units)
	if p.hadPuzzle {
		t.puzzles++
	}
}

func (t tally) mean() float64 { return float64(t.units) / float64(t.passes) }

func (t tally) String() string { return fmt.Sprintf("%d at most, with %d puzzles", t.most, t.puzzles) }
