package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/maphash"
	"math"
	"runtime"
	"strings"
	"sync/atomic"
	"time"

	"github.com/captcha/captcha/internal/option"
	"github.com/captcha/captcha/store/internal/counts"
	"github.com/captcha/captcha/store/internal/marks"
)

const (
	defaultCapacity = 1_000_000
	// defaultCountCapacity just fits a table of 2^18 slots.
	defaultCountCapacity = 250_000
	// shardCount is enough that cores seldom wait for one another.
	shardCount = 32
	// forever keeps the sum of a ttl and the store's age from overflowing.
	forever = math.MaxInt64 / 2
)

var errNoUnpaidRoom = errors.New("store: no room for an unpaid entry, since others fill the store; raise MemoryOptions.Capacity")

// MemoryOptions configure a [Memory]. Each zero field means the default.
type MemoryOptions struct {
	// Capacity is the most entries held at once. [Unpaid] ones may use what the
	// others leave of it, and their Put fails if that is nothing. Default 1,000,000.
	Capacity int
	// Now tells the time. Default [time.Now].
	Now func() time.Time
	// CountCapacity is the most counts held at once, beside the entries. Beyond
	// it, a new count displaces an expired or a small one. Default 250,000.
	CountCapacity int
}

// Memory is a [Store], a [Counter] and a [Marker] for one process. It grows and
// shrinks with its contents, and runs no goroutine: each call clears a few expired
// entries, counts or marks. When full, it evicts the oldest [Unpaid] entry, or with
// none the oldest of all. Make one with [NewMemory].
type Memory struct {
	capacity int
	age      func() time.Duration
	hashSeed maphash.Seed

	shards [shardCount]shard

	puts      atomic.Uint64 // orders entries across shards
	count     [classes]atomic.Int64
	evictions atomic.Uint64

	tally tally
	sets  markSets
}

// NewMemory returns an empty store. Nil options mean the defaults.
func NewMemory(options *MemoryOptions) (*Memory, error) {
	var o MemoryOptions
	if options != nil {
		o = *options
	}
	if o.Capacity < 0 || o.Capacity >= math.MaxInt32 {
		return nil, option.NewError("store", "MemoryOptions", "Capacity", fmt.Errorf("%d is outside 1 to %d", o.Capacity, math.MaxInt32-1))
	}
	if o.CountCapacity < 0 || o.CountCapacity >= math.MaxInt32 {
		return nil, option.NewError("store", "MemoryOptions", "CountCapacity", fmt.Errorf("%d is outside 1 to %d", o.CountCapacity, math.MaxInt32-1))
	}
	m := &Memory{capacity: cmp.Or(o.Capacity, defaultCapacity), hashSeed: maphash.MakeSeed()}
	m.tally.capacity = cmp.Or(o.CountCapacity, defaultCountCapacity)
	if o.Now == nil {
		start := time.Now()
		m.age = func() time.Duration { return time.Since(start) }
	} else {
		start := o.Now()
		m.age = func() time.Duration { return o.Now().Sub(start) }
	}
	for i := range m.shards {
		for c := range classes {
			m.shards[i].tables[c].resize(minSlots)
		}
	}
	return m, nil
}

// Put implements [Store].
func (m *Memory) Put(ctx context.Context, key string, value []byte, ttl time.Duration) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if ttl <= 0 {
		return fmt.Errorf("store: ttl %v is not positive", ttl)
	}
	now, c := m.age(), paid
	if IsUnpaid(ctx) {
		if c = unpaid; !m.hasUnpaidRoom(now) {
			return errNoUnpaidRoom
		}
	}
	s, hash := m.locate(key)
	e := entry{data: key + string(value), keyLen: uint32(len(key)), hash: hash, expires: now + min(ttl, forever), number: m.puts.Add(1)}
	growth := s.put(c, e, now)
	if m.grow(growth); growth[paid]+growth[unpaid] > 0 {
		m.evictIfOverfull(c, now)
	}
	return nil
}

// Get implements [Store].
func (m *Memory) Get(ctx context.Context, key string) ([]byte, error) { return m.read(ctx, key, false) }

// Take implements [Store].
func (m *Memory) Take(ctx context.Context, key string) ([]byte, error) { return m.read(ctx, key, true) }

// Add implements [Counter].
func (m *Memory) Add(ctx context.Context, changes ...Change) ([]int64, error) {
	if err := cmp.Or(counts.Check(changes), ctx.Err()); err != nil || len(changes) == 0 {
		return nil, err
	}
	values, now := make([]int64, len(changes)), m.age()
	m.tally.mu.Lock()
	defer m.tally.mu.Unlock()
	m.tally.sweep(now)
	for i, c := range changes {
		values[i] = m.tally.add(c, uint32(maphash.String(m.hashSeed, c.Key)), now)
	}
	return values, nil
}

// CreateSet implements [Marker].
func (m *Memory) CreateSet(ctx context.Context, set string, ttl time.Duration) error {
	if err := cmp.Or(marks.CheckSet(set, ttl), ctx.Err()); err != nil {
		return err
	}
	now := m.age()
	m.sets.create(set, now, now+min(ttl, forever))
	return nil
}

// Mark implements [Marker]. Marks take no part of [MemoryOptions.Capacity].
func (m *Memory) Mark(ctx context.Context, set, member string, ttl time.Duration, capacity int) error {
	if err := cmp.Or(marks.CheckMark(set, member, ttl, capacity), ctx.Err()); err != nil {
		return err
	}
	now := m.age()
	e := entry{data: strings.Clone(member), keyLen: uint32(len(member)), hash: uint32(maphash.String(m.hashSeed, member)), expires: now + min(ttl, forever)}
	return m.sets.mark(set, e, now, capacity)
}

// Len returns the number of entries held, with expired ones not yet cleared and without counts or marks.
func (m *Memory) Len() int {
	// In the other order, a paid Put between the two loads would show only by what it evicts.
	return int(max(m.count[unpaid].Load()+m.count[paid].Load(), 0))
}

// Evictions returns how many live entries were dropped to make room. If it
// rises, people are losing their challenges: raise the capacity or limit issuing.
func (m *Memory) Evictions() uint64 { return m.evictions.Load() }

func (m *Memory) read(ctx context.Context, key string, take bool) ([]byte, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	s, hash := m.locate(key)
	value, found, growth := s.read(key, hash, m.age(), take)
	m.grow(growth)
	if !found {
		return nil, ErrNotFound
	}
	return []byte(value), nil
}

func (m *Memory) locate(key string) (*shard, uint32) {
	hash := maphash.String(m.hashSeed, key)
	return &m.shards[hash>>32%shardCount], uint32(hash)
}

func (m *Memory) grow(growth sizes) {
	for c, n := range growth {
		if n != 0 {
			m.count[c].Add(int64(n))
		}
	}
}

// hasUnpaidRoom reports whether the paid entries leave any. Where they seem not
// to, some may have expired in shards that no call has visited since.
func (m *Memory) hasUnpaidRoom(now time.Duration) bool {
	for i := 0; m.count[paid].Load() >= int64(m.capacity); i++ {
		if i == shardCount {
			return false
		}
		m.grow(m.shards[i].sweep(paid, now))
	}
	return true
}

// evictIfOverfull follows a Put that added an entry of a class.
func (m *Memory) evictIfOverfull(added class, now time.Duration) {
	// A pass over the shards can miss entries that come and go meanwhile.
	for m.Len() > m.capacity && m.count[unpaid].Load() > 0 {
		if m.evictOldest(unpaid, now) {
			return
		}
		runtime.Gosched()
	}
	// The paid entries are counted alone, so that no unpaid Put under way can cost one of them.
	if added == paid && m.count[paid].Load() > int64(m.capacity) {
		m.evictOldest(paid, now)
	}
}

// evictOldest reports whether the class had an entry to evict.
func (m *Memory) evictOldest(c class, now time.Duration) bool {
	for {
		var oldest *shard
		least := uint64(math.MaxUint64)
		for i := range m.shards {
			if order := m.shards[i].firstOrder[c].Load(); order != 0 && order < least {
				oldest, least = &m.shards[i], order
			}
		}
		if oldest == nil {
			return false
		}
		if expires, removed := oldest.removeFirst(c, least); removed {
			m.count[c].Add(-1)
			if expires > now {
				m.evictions.Add(1)
			}
			return true
		}
	}
}
