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
	table    // zero until the first count is made
	capacity int
}

// add applies one change. The caller holds the lock.
func (t *tally) add(c Change, hash uint32, now time.Duration) int64 {
	if t.entries == nil {
		if c.By <= 0 {
			return 0
		}
		t.resize(minSlots)
	}
	t.sweep(now)
	if r := t.find(c.Key, hash); r != none {
		if e := &t.entries[r]; e.expires > now {
			e.number = uint64(max(int64(e.number)+int64(c.By), 0))
			return int64(e.number)
		}
		t.remove(r)
	}
	if c.By <= 0 {
		return 0
	}
	if t.len() == t.capacity {
		t.remove(t.leastMissed(now))
	}
	// The clone lets go of any longer string that the key was cut from.
	t.table.add(entry{data: strings.Clone(c.Key), keyLen: uint32(len(c.Key)), hash: hash, expires: now + min(c.TTL, forever), number: uint64(c.By)})
	return int64(c.By)
}

// leastMissed returns an expired count or else the smallest, from a sample. The
// sample is scattered because counts that were made together lie together.
func (t *tally) leastMissed(now time.Duration) ref {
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
