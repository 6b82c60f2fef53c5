package store

import (
	"maps"
	"strings"
	"sync"
	"time"
)

// sweepsPerMark keeps the expired marks that wait behind a long-lived one to a
// small share of their set.
const sweepsPerMark = 4

// markSets holds the sets of a Memory.
type markSets struct {
	mu          sync.Mutex
	byName      map[string]*markSet
	firstExpiry time.Duration // no set expires before it
}

type markSet struct {
	table
	expires time.Duration
}

func (m *markSets) create(name string, now, expires time.Duration) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.dropExpired(now)
	if m.byName[name] != nil {
		return
	}
	if m.byName == nil {
		m.byName = map[string]*markSet{}
	}
	set := &markSet{expires: expires}
	set.resize(minSlots)
	m.byName[strings.Clone(name)], m.firstExpiry = set, min(m.firstExpiry, expires)
}

func (m *markSets) mark(name string, member entry, now time.Duration, capacity int) error {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.dropExpired(now)
	set := m.byName[name]
	if set == nil {
		return ErrNotFound
	}
	for range sweepsPerMark {
		set.sweep(now)
	}
	if r := set.find(member.data, member.hash); r != none {
		if set.entries[r].expires > now {
			return ErrMarked
		}
		set.remove(r)
	}
	// Counting the live marks takes a pass over all of them. The margin keeps such passes far apart.
	if set.len()-capacity >= capacity/32 {
		if set.sweepAll(now); set.len() >= capacity {
			delete(m.byName, name)
			return ErrNotFound
		}
	}
	set.add(member)
	return nil
}

func (m *markSets) dropExpired(now time.Duration) {
	if now < m.firstExpiry {
		return
	}
	maps.DeleteFunc(m.byName, func(_ string, set *markSet) bool { return set.expires <= now })
	m.firstExpiry = forever
	for _, set := range m.byName {
		m.firstExpiry = min(m.firstExpiry, set.expires)
	}
}
