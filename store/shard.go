package store

import (
	"sync"
	"sync/atomic"
	"time"
)

// class tells what was written under [Unpaid], or by an unpaid [Change], from the rest.
type class int

const (
	paid class = iota
	unpaid
	classes
)

// sizes is a number of entries for each class.
type sizes [classes]int

// shard is the part of a Memory that one lock guards. Its methods return growth,
// the change in its numbers of entries.
type shard struct {
	mu     sync.Mutex
	tables [classes]table
	// firstOrder is the order of each table's oldest entry, or 0. It is read without the lock.
	firstOrder [classes]atomic.Uint64
	_          [56]byte // keeps neighbours off each other's cache lines
}

func (s *shard) lock() (held sizes) {
	s.mu.Lock()
	return sizes{s.tables[paid].len(), s.tables[unpaid].len()}
}

// unlock returns the growth since the shard held so many entries.
func (s *shard) unlock(held sizes) (growth sizes) {
	for c := range classes {
		t := &s.tables[c]
		if order := t.entries[t.oldest()].number; order != s.firstOrder[c].Load() {
			s.firstOrder[c].Store(order)
		}
		growth[c] = t.len() - held[c]
	}
	s.mu.Unlock()
	return growth
}

// sweepAndFind returns the table that holds key, or nil.
func (s *shard) sweepAndFind(key string, hash uint32, now time.Duration) (holder *table, r ref) {
	for c := range classes {
		if t := &s.tables[c]; t.len() > 0 {
			if t.sweep(now); holder == nil {
				if r = t.find(key, hash); r != none {
					holder = t
				}
			}
		}
	}
	return holder, r
}

func (s *shard) put(c class, e entry, now time.Duration) (growth sizes) {
	held := s.lock()
	if t, old := s.sweepAndFind(e.data[:e.keyLen], e.hash, now); t != nil {
		t.remove(old)
	}
	s.tables[c].add(e)
	return s.unlock(held)
}

func (s *shard) read(key string, hash uint32, now time.Duration, take bool) (value string, found bool, growth sizes) {
	held := s.lock()
	if t, r := s.sweepAndFind(key, hash, now); t != nil && t.entries[r].expires > now {
		value, found = t.entries[r].data[len(key):], true
		if take {
			t.remove(r)
		}
	}
	return value, found, s.unlock(held)
}

func (s *shard) sweep(c class, now time.Duration) (growth sizes) {
	held := s.lock()
	s.tables[c].sweep(now)
	return s.unlock(held)
}

// removeFirst removes the oldest entry of a class if it is still the one of that order.
func (s *shard) removeFirst(c class, order uint64) (expires time.Duration, removed bool) {
	held, t := s.lock(), &s.tables[c]
	if e := &t.entries[t.oldest()]; e.number == order {
		expires = e.expires
		t.remove(t.oldest())
	}
	return expires, s.unlock(held)[c] < 0
}
