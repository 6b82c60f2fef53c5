package sqlstore

import "strings"

// Sets, marks and the unpaid index are rows of the table of entries, so that they
// need no migration and are swept with the entries. Each kind's keys start with the
// version of its format. The parts of a key that the database joins are even in
// length, or a SQLite file in UTF-16 would cut them short.
const (
	reserved = "sqlstore#"
	// setSpace is followed by a set's name. The row's value starts the keys of its marks.
	setSpace = reserved + "set1:"
	// markSpace is followed by the random text of one set, and the hash of a member.
	markSpace = reserved + "mark1:"
	// unpaidSpace is followed by the time of a Put and a serial number. The row's value is the entry's key.
	unpaidSpace = reserved + "unpaid_1:"
)

func isReserved(key string) bool { return strings.HasPrefix(key, reserved) }

// keyRange returns the bounds of the keys that start with a prefix, which ends in text.
func keyRange(prefix []byte) (from, to []byte) {
	to = append([]byte{}, prefix...)
	to[len(to)-1]++
	return prefix, to
}
