// Package counts checks the arguments of Counter.Add, for all the stores.
package counts

import (
	"fmt"
	"hash/maphash"
	"time"
)

// The limits of one call.
const (
	MaxChanges = 64
	MaxKey     = 255
)

// change is store.Change, spelled out because package store imports this one.
type change = struct {
	Key    string
	By     int32
	TTL    time.Duration
	Unpaid bool
}

// Check returns the first fault in changes. It names a change by its index, never by its key.
func Check[Change ~change](changes []Change) error {
	if len(changes) > MaxChanges {
		return fmt.Errorf("store: Add was given %d changes; the limit is %d", len(changes), MaxChanges)
	}
	seed := maphash.MakeSeed()
	var seen [1024]bool // by hash, which spares most keys the comparison with all before them
	for i := range changes {
		c := change(changes[i])
		if c.Key == "" || len(c.Key) > MaxKey {
			return fmt.Errorf("store: changes[%d].Key has %d bytes, not 1 to %d", i, len(c.Key), MaxKey)
		}
		if c.By > 0 && c.TTL <= 0 {
			return fmt.Errorf("store: changes[%d].TTL is %v, and must be positive since By is", i, c.TTL)
		}
		if slot := &seen[maphash.String(seed, c.Key)%uint64(len(seen))]; !*slot {
			*slot = true
			continue
		}
		for j := range i {
			if change(changes[j]).Key == c.Key {
				return fmt.Errorf("store: changes[%d] and changes[%d] have the same key", j, i)
			}
		}
	}
	return nil
}
