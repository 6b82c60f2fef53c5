// Package marks checks the arguments of a Marker's methods, for all the stores.
package marks

import (
	"cmp"
	"fmt"
	"time"
)

// MaxName is the most bytes in the name of a set or of a member.
const MaxName = 64

// CheckSet returns the first fault in the arguments of CreateSet.
func CheckSet(set string, ttl time.Duration) error {
	if ttl <= 0 {
		return fmt.Errorf("store: ttl %v is not positive", ttl)
	}
	return checkName("set", set)
}

// CheckMark returns the first fault in the arguments of Mark.
func CheckMark(set, member string, ttl time.Duration, capacity int) error {
	if capacity <= 0 {
		return fmt.Errorf("store: capacity %d is not positive", capacity)
	}
	return cmp.Or(CheckSet(set, ttl), checkName("member", member))
}

func checkName(what, name string) error {
	if name == "" || len(name) > MaxName {
		return fmt.Errorf("store: the %s's name has %d bytes, not 1 to %d", what, len(name), MaxName)
	}
	return nil
}
