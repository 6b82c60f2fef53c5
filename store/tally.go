package store

import (
	"math/rand/v2"
	"strings"
	"sync"
	"time"
)

// evictionSample is how many counts compete for eviction. A large count is lost
// only if all of them are large: with half the table so, once in 4 billion times.
const evictionSample = 32

// tally holds the counts of a Memory, each as the number of an entry. It has no
// shards, since a call changes several counts and callers share the busiest.
type tally struct {
	mu       sync.Mutex
	tables   [classes]table // zero until the first count is made
	capacity int
}

// The caller of each method holds the lock.

func (t *tally) isUnused() bool { return t.tables[paid].entries == nil }

func (t *tally) sweep(now time.Duration) {
	if !t.isUnused() {
		t.tables[paid].sweep(now)
		t.tables[unpaid].sweep(now)
	}
}

// add applies one change.
func (t *tally) add(c Change, hash uint32, now time.Duration) int64 {
	if t.isUnused() {
		if c.By <= 0 {
			return 0
		}
		t.tables[paid].resize(minSlots)
		t.tables[unpaid].resize(minSlots)
	}
	if c.By > 0 {
		t.sweep(now)
	}
	for held := range classes {
		counts := &t.tables[held]
		r := counts.find(c.Key, hash)
		if r == none {
			continue
		}
		e := &counts.entries[r]
		if e.expires <= now {
			counts.remove(r)
			break
		}
		value := max(int64(e.number)+int64(c.By), 0)
		e.number = uint64(value)
		if held == unpaid && c.By > 0 && !c.Unpaid { // or a flood could undo a paid change
			t.tables[paid].add(*e)
			counts.remove(r)
		}
		return value
	}
	if c.By <= 0 {
		return 0
	}
	own := paid
	if c.Unpaid {
		own = unpaid
	}
	if t.makeRoom(own, now) {
		// The clone lets go of any longer string that the key was cut from.
		t.tables[own].add(entry{data: strings.Clone(c.Key), keyLen: uint32(len(c.Key)), hash: hash, expires: now + min(c.TTL, forever), number: uint64(c.By)})
	}
	return int64(c.By)
}

// makeRoom reports whether a new count of a class can be kept.
func (t *tally) makeRoom(c class, now time.Duration) bool {
	if t.tables[paid].len()+t.tables[unpaid].len() < t.capacity {
		return true
	}
	victims := unpaid
	if t.tables[unpaid].len() == 0 {
		victims = paid
	}
	counts := &t.tables[victims]
	r := leastMissed(counts, now)
	if c == unpaid && victims == paid && counts.entries[r].expires > now {
		return false
	}
	counts.remove(r)
	return true
}

// leastMissed returns an expired count or else the smallest, from a sample. The
// sample is scattered because counts that were made together lie together.
func leastMissed(t *table, now time.Duration) ref {
	smallest := t.oldest()
	for i := range min(t.len(), evictionSample) {
		r := ref(1 + i)
		if t.len() > evictionSample {
			r = ref(1 + rand.IntN(t.len()))
		}
		if t.entries[r].expires <= now {
			return r
		}
		if t.entries[r].number < t.entries[smallest].number {
			smallest = r
		}
	}
	return smallest
}
