package store

import (
	"cmp"
	"context"
	"fmt"
	"hash/maphash"
	"math"
	"sync/atomic"
	"time"

	"github.com/captcha/captcha/internal/option"
	"github.com/captcha/captcha/store/internal/counts"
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

// MemoryOptions configure a [Memory]. Each zero field means the default.
type MemoryOptions struct {
	// Capacity is the most entries held at once. Default 1,000,000.
	Capacity int
	// Now tells the time. Default [time.Now].
	Now func() time.Time
	// CountCapacity is the most counts held at once, beside the entries. Beyond
	// it, a new count displaces an expired or a small one. Default 250,000.
	CountCapacity int
}

// Memory is a [Store] and a [Counter] for one process. It grows and shrinks with
// its contents, evicts the oldest entry when full, and runs no goroutine: each
// call clears a few expired entries or counts. Make one with [NewMemory].
type Memory struct {
	capacity int
	age      func() time.Duration
	hashSeed maphash.Seed

	shards [shardCount]shard

	puts      atomic.Uint64 // orders entries across shards
	count     atomic.Int64
	evictions atomic.Uint64

	tally tally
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
		m.shards[i].resize(minSlots)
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
	now := m.age()
	s, hash := m.locate(key)
	e := entry{data: key + string(value), keyLen: uint32(len(key)), hash: hash, expires: now + min(ttl, forever), number: m.puts.Add(1)}
	if growth := s.put(e, now); m.count.Add(growth) > int64(m.capacity) && growth > 0 {
		m.evictOldest(now)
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
	for i, c := range changes {
		values[i] = m.tally.add(c, uint32(maphash.String(m.hashSeed, c.Key)), now)
	}
	return values, nil
}

// Len returns the number of entries held, with expired ones not yet cleared and without counts.
func (m *Memory) Len() int { return int(max(m.count.Load(), 0)) }

// Evictions returns how many live entries were dropped to make room. If it
// rises, people are losing their challenges: raise the capacity or limit issuing.
func (m *Memory) Evictions() uint64 { return m.evictions.Load() }

func (m *Memory) read(ctx context.Context, key string, take bool) ([]byte, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	s, hash := m.locate(key)
	value, found, growth := s.read(key, hash, m.age(), take)
	if growth != 0 {
		m.count.Add(growth)
	}
	if !found {
		return nil, ErrNotFound
	}
	return []byte(value), nil
}

func (m *Memory) locate(key string) (*shard, uint32) {
	hash := maphash.String(m.hashSeed, key)
	return &m.shards[hash>>32%shardCount], uint32(hash)
}

func (m *Memory) evictOldest(now time.Duration) {
	for {
		var oldest *shard
		least := uint64(math.MaxUint64)
		for i := range m.shards {
			if order := m.shards[i].firstOrder.Load(); order != 0 && order < least {
				oldest, least = &m.shards[i], order
			}
		}
		if oldest == nil {
			return
		}
		if expires, removed := oldest.removeFirst(least); removed {
			m.count.Add(-1)
			if expires > now {
				m.evictions.Add(1)
			}
			return
		}
	}
}
