package store

import (
	"sync"
	"sync/atomic"
	"time"
)

// shard is the part of a Memory that one lock guards. Its methods return growth,
// the change in its number of entries.
type shard struct {
	mu sync.Mutex
	table
	// firstOrder is the order of the oldest entry, or 0. It is read without the lock.
	firstOrder atomic.Uint64
	_          [56]byte // keeps neighbours off each other's cache lines
}

// unlock returns the growth since the shard held so many entries.
func (s *shard) unlock(held int) (growth int64) {
	if order := s.entries[s.oldest()].number; order != s.firstOrder.Load() {
		s.firstOrder.Store(order)
	}
	growth = int64(s.len() - held)
	s.mu.Unlock()
	return growth
}

func (s *shard) put(e entry, now time.Duration) (growth int64) {
	s.mu.Lock()
	held := s.len()
	s.sweep(now)
	if old := s.find(e.data[:e.keyLen], e.hash); old != none {
		s.remove(old)
	}
	s.add(e)
	return s.unlock(held)
}

func (s *shard) read(key string, hash uint32, now time.Duration, take bool) (value string, found bool, growth int64) {
	s.mu.Lock()
	held := s.len()
	s.sweep(now)
	if r := s.find(key, hash); r != none && s.entries[r].expires > now {
		value, found = s.entries[r].data[len(key):], true
		if take {
			s.remove(r)
		}
	}
	return value, found, s.unlock(held)
}

// removeFirst removes the oldest entry if it is still the one of that order.
func (s *shard) removeFirst(order uint64) (expires time.Duration, removed bool) {
	s.mu.Lock()
	held := s.len()
	if e := &s.entries[s.oldest()]; e.number == order {
		expires = e.expires
		s.remove(s.oldest())
	}
	return expires, s.unlock(held) < 0
}
