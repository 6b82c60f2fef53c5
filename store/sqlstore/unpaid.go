package sqlstore

import (
	"context"
	"encoding/binary"
	"math/rand/v2"
	"sync/atomic"
)

const (
	// trimsPerCapacity is how often a replica counts the index while it adds capacity
	// entries. So a Put costs the server that many rows of reading, at most.
	trimsPerCapacity = 64
	// minPutsPerTrim keeps most Puts at one statement in a small room too.
	minPutsPerTrim = 16
)

// unpaidRoom bounds the unpaid entries, by an index that has a row for each Put.
type unpaidRoom struct {
	capacity    int // 0 for no bound
	putsPerTrim int64
	puts        atomic.Int64  // since the last trim began
	trimming    chan struct{} // held during a trim
	serial      atomic.Uint64 // orders the Puts of one millisecond
}

func (r *unpaidRoom) init(capacity int) {
	r.capacity, r.putsPerTrim = capacity, int64(max(capacity/trimsPerCapacity, minPutsPerTrim))
	r.trimming = make(chan struct{}, 1)
	r.puts.Store(r.putsPerTrim)       // a process may not live to make that many
	r.serial.Store(rand.Uint64() / 2) // apart from other replicas', and far from wrapping
}

func (s *Store) putUnpaid(ctx context.Context, key string, value []byte, milliseconds int64) error {
	s.trimIfDue(ctx)
	serial := binary.BigEndian.AppendUint64(nil, s.unpaid.serial.Add(1))
	_, err := s.exec(ctx, s.sql.putUnpaid, []byte(key), value, milliseconds, []byte(unpaidSpace), serial, []byte(key), milliseconds)
	return err
}

// trimIfDue comes before a Put. Once a trim has fallen a whole turn behind, the
// Puts wait for it, or a flood from many callers would outrun it.
func (s *Store) trimIfDue(ctx context.Context) {
	r := &s.unpaid
	puts := r.puts.Add(1)
	if puts < r.putsPerTrim || puts < 2*r.putsPerTrim && len(r.trimming) > 0 {
		return
	}
	select {
	case r.trimming <- struct{}{}:
		defer func() { <-r.trimming }()
	case <-ctx.Done():
		return
	}
	if r.puts.Load() < r.putsPerTrim {
		return
	}
	r.puts.Store(0)
	// A client that hangs up must not stop it. What a failed trim leaves waits for the next.
	ctx, cancel := s.caller.Detach(ctx)
	defer cancel()
	_ = s.trim(ctx)
}

// trim deletes the entries beyond the capacity and their rows of the index, oldest first.
func (s *Store) trim(ctx context.Context) error {
	from, to := keyRange([]byte(unpaidSpace))
	last, err := s.query(ctx, s.sql.beyond, from, to, s.unpaid.capacity)
	if err != nil || len(last) == 0 {
		return err
	}
	for {
		rows, err := s.queryPairs(ctx, s.sql.listRange, from, last[0])
		if err != nil || len(rows) == 0 {
			return err
		}
		var keys []any
		for _, row := range rows {
			keys = append(keys, row[0], row[1])
		}
		if _, err := s.exec(ctx, s.sql.deleteKeys(len(keys)), keys...); err != nil || len(rows) < sweepBatch {
			return err
		}
		from = rows[len(rows)-1][0]
	}
}
