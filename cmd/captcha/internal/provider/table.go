package provider

import (
	"cmp"
	"encoding/binary"
	"math/bits"
	"net/netip"
	"slices"
)

// point is an address as a number, with IPv4 in its mapped form. Unlike a
// [netip.Addr] it holds no pointer, so the collector never scans a table.
type point struct{ high, low uint64 }

func pointOf(addr netip.Addr) point {
	b := addr.As16()
	return point{binary.BigEndian.Uint64(b[:8]), binary.BigEndian.Uint64(b[8:])}
}

func (p point) compare(q point) int {
	if p.high != q.high {
		return cmp.Compare(p.high, q.high)
	}
	return cmp.Compare(p.low, q.low)
}

// next reports false after the last address.
func (p point) next() (point, bool) {
	low, carry := bits.Add64(p.low, 1, 0)
	high, carry := bits.Add64(p.high, 0, carry)
	return point{high, low}, carry == 0
}

func (p point) isIPv4() bool { return p.high == 0 && p.low>>32 == 0xffff }

// span is a range of addresses with both its ends, and their provider.
type span struct {
	first, last point
	number      uint32
}

// Table maps addresses to providers. It is safe for concurrent use.
type Table struct {
	// HasIPv4 and HasIPv6 say whether it knows any address of that family.
	HasIPv4, HasIPv6 bool

	// numbers[i] holds from starts[i] up to the next start. Gaps have 0.
	starts  []point
	numbers []uint32
}

// Lookup returns the number of an address's autonomous system, or 0.
func (t *Table) Lookup(addr netip.Addr) uint32 {
	i, found := slices.BinarySearchFunc(t.starts, pointOf(addr), point.compare)
	if !found {
		i--
	}
	if i < 0 || !addr.IsValid() {
		return 0
	}
	return t.numbers[i]
}

// newTable takes spans in any order, and sorts them. Published files have overlaps: there
// the span that starts later holds, or of two that start together the shorter one.
func newTable(spans []span) *Table {
	slices.SortStableFunc(spans, func(a, b span) int { return cmp.Or(a.first.compare(b.first), b.last.compare(a.last)) })
	t := new(Table)
	var open []span // those that have started, with the one that holds on top
	closeTop := func() {
		ended := open[len(open)-1].last
		for len(open) > 0 && open[len(open)-1].last.compare(ended) <= 0 {
			open = open[:len(open)-1]
		}
		if after, ok := ended.next(); ok && len(open) > 0 {
			t.setFrom(after, open[len(open)-1].number)
		} else if ok {
			t.setFrom(after, 0)
		}
	}
	for _, s := range spans {
		for len(open) > 0 && open[len(open)-1].last.compare(s.first) < 0 {
			closeTop()
		}
		open = append(open, s)
		t.setFrom(s.first, s.number)
		t.HasIPv4, t.HasIPv6 = t.HasIPv4 || s.first.isIPv4(), t.HasIPv6 || !s.first.isIPv4()
	}
	for len(open) > 0 {
		closeTop()
	}
	t.starts, t.numbers = slices.Clone(t.starts), slices.Clone(t.numbers) // without their spare capacity
	return t
}

// setFrom gives the number to all addresses from start on. No earlier call had a later start.
func (t *Table) setFrom(start point, number uint32) {
	if n := len(t.starts); n > 0 && t.starts[n-1] == start {
		t.starts, t.numbers = t.starts[:n-1], t.numbers[:n-1]
	}
	if n := len(t.numbers); n == 0 || t.numbers[n-1] != number {
		t.starts, t.numbers = append(t.starts, start), append(t.numbers, number)
	}
}
