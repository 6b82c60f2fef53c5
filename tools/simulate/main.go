// Command simulate drives the real handler through days of traffic on a fake clock,
// and prints the tables of docs/security.md. Requests are served in memory, and
// solutions are looked up, so it counts work without doing any.
//
//	go run ./tools/simulate
package main

import (
	"flag"
	"fmt"
	"time"
)

// size is how long and how large a run is. The tests use a small one.
type size struct {
	calmDays int           // before anything happens
	attack   time.Duration // of a botnet or a strategy
	// unpaid is the number of unpaid requests, and the capacities are the memory store's that they meet.
	unpaid, capacity, countCapacity int
}

func main() {
	unitSeconds := flag.Float64("unit-seconds", 0.33, "the CPU seconds of one unit of work for a bot")
	flag.Parse()
	full := size{calmDays: 4, attack: 24 * time.Hour, unpaid: 1_000_000, capacity: 100_000}
	printPayers(full)
	fmt.Println("\n| strategy | passes an hour | units a pass | CPU seconds for 1,000 passes |\n|---|--:|--:|--:|")
	for _, s := range strategies() {
		paid := s.run(full)
		fmt.Printf("| %s | %.0f | %.1f | %.0f |\n", s.name, float64(paid.passes)/full.attack.Hours(), paid.mean(), 1000*paid.mean()**unitSeconds)
	}
}

func printPayers(full size) {
	row := func(who, format string, args ...any) { fmt.Printf("| %s | %s |\n", who, fmt.Sprintf(format, args...)) }
	fmt.Println("| who | pays |\n|---|---|")
	first, fiftieth := oneAddress(full)
	row("one address, by the cheapest of its tricks", "%d for its first pass, and %d for its 50th", first, fiftieth)
	for _, networks := range []int{1000, 100_000} {
		b := botnet(full, networks)
		row(fmt.Sprintf("a botnet on %d networks", networks), "%.1f on average", b.bots.mean())
		row("meanwhile, a known network; an account; a stranger", "%v; %v; %v", b.known, b.accounts, b.strangers)
	}
	u := unpaidFlood(full)
	row("anyone during the unpaid requests", "%v; lost: %q; the heap reached %d MB", u.visitors, u.lost, u.heapBytes>>20)
	vouched, ruled := crowds(full)
	row("a crowd with good reports, on its second day; one under a rule", "%v; %v", vouched, ruled)
	row("three open tabs", "%v", openTabs(full))
	d := drainedFallbacks(full)
	row("a known network without JavaScript", "%d of %d forms and %d of %d logins get through; the others get %v an hour", d.forms, d.tries, d.logins, d.tries, d.others)
}
