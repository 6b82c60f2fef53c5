package store

import "time"

// ref is an index into table.entries.
type ref int32

// none is the index of the sentinel that closes the ring of ages.
const none ref = 0

const minSlots = 4

// sweepBatch bounds the work that one call does for others. Above 1, expired
// entries leave faster than new ones arrive.
const sweepBatch = 16

type entry struct {
	data         string // the key, then the value: one allocation
	expires      time.Duration
	number       uint64 // in a shard, the order of putting, from 1; in a tally, the count
	keyLen, hash uint32
	next         ref // in the same bucket
	older, newer ref
}

// table is a hash table that also keeps the order of insertion. A Go map with a
// list costs half as much again for each entry, and never gives memory back.
type table struct {
	entries []entry // dense, after the sentinel
	buckets []ref   // two for each slot, since each step along a chain misses the cache
	cursor  ref     // where sweep has got to
}

func (t *table) len() int    { return len(t.entries) - 1 }
func (t *table) oldest() ref { return t.entries[none].newer }

func (t *table) bucket(hash uint32) *ref { return &t.buckets[hash&uint32(len(t.buckets)-1)] }

func (t *table) find(key string, hash uint32) ref {
	r := *t.bucket(hash)
	for r != none {
		e := &t.entries[r]
		if e.hash == hash && e.data[:e.keyLen] == key {
			break
		}
		r = e.next
	}
	return r
}

func (t *table) add(e entry) {
	if len(t.entries) == cap(t.entries) {
		t.resize(2 * cap(t.entries))
	}
	r, head := ref(len(t.entries)), t.bucket(e.hash)
	e.next, *head = *head, r
	e.older, e.newer = t.entries[none].older, none
	t.entries = append(t.entries, e)
	t.entries[e.older].newer, t.entries[none].older = r, r
}

// remove fills the gap with the last entry, so it invalidates other refs.
func (t *table) remove(r ref) {
	e := &t.entries[r]
	*t.linkTo(r) = e.next
	t.entries[e.older].newer, t.entries[e.newer].older = e.newer, e.older

	last := ref(t.len())
	if r != last {
		*t.linkTo(last) = r
		*e = t.entries[last]
		t.entries[e.older].newer, t.entries[e.newer].older = r, r
	}
	t.entries[last] = entry{}
	t.entries = t.entries[:last]

	if slots := cap(t.entries); slots > minSlots && len(t.entries) < slots/8 {
		t.resize(slots / 4)
	}
}

// sweep clears expired entries from the old end. The cursor reaches those that
// wait behind an entry with a longer life.
func (t *table) sweep(now time.Duration) {
	for range sweepBatch {
		if t.len() == 0 || t.entries[t.oldest()].expires > now {
			break
		}
		t.remove(t.oldest())
	}
	if t.cursor++; int(t.cursor) > t.len() {
		t.cursor = none
	} else if t.entries[t.cursor].expires <= now {
		t.remove(t.cursor)
	}
}

// sweepAll clears every expired entry.
func (t *table) sweepAll(now time.Duration) {
	for r := ref(t.len()); r > none; r-- {
		if t.entries[r].expires <= now {
			t.remove(r)
		}
	}
}

// linkTo returns the link of its bucket's chain that points at r.
func (t *table) linkTo(r ref) *ref {
	link := t.bucket(t.entries[r].hash)
	for *link != r {
		link = &t.entries[*link].next
	}
	return link
}

func (t *table) resize(slots int) {
	entries := make([]entry, max(1, len(t.entries)), slots)
	copy(entries, t.entries)
	t.entries, t.buckets = entries, make([]ref, 2*slots)
	for r := ref(1); int(r) < len(entries); r++ {
		head := t.bucket(entries[r].hash)
		entries[r].next, *head = *head, r
	}
}
