package challenge

import (
	"encoding/binary"
	"errors"
	"fmt"
	"time"
)

// A version leads every stored value. docs/formats.md gives the layouts.
const (
	plainVersion = 1
	// pricedVersion adds the price. Records without one keep the older version,
	// so that replicas of an earlier release can share the store.
	pricedVersion = 2
	// referenceVersion adds the reference, which only the token of a priced handler has.
	referenceVersion = 3
)

// record is what the store holds for a challenge or a token. It has no part of
// the id, so a dump of the store yields no seed.
type record struct {
	salt            [16]byte
	used            int   // attempts that the series used before this one
	issued, expires int64 // Unix milliseconds
	kind, scope     string
	price           Price
	reference       string
}

var errDamagedRecord = errors.New("damaged record")

func (r record) issuedAt() time.Time        { return time.UnixMilli(r.issued) }
func (r record) expiresAt() time.Time       { return time.UnixMilli(r.expires) }
func (r record) expired(now time.Time) bool { return now.UnixMilli() >= r.expires }

func (r record) marshal() []byte {
	b := make([]byte, 0, 40+len(r.kind)+len(r.scope))
	b = append(b, plainVersion, byte(r.used))
	b = append(b, r.salt[:]...)
	b = binary.AppendVarint(b, r.issued)
	b = binary.AppendVarint(b, r.expires-r.issued)
	for _, text := range [...]string{r.kind, r.scope} {
		b = append(binary.AppendVarint(b, int64(len(text))), text...)
	}
	if r.price != (Price{}) {
		b[0] = pricedVersion
		b = binary.AppendVarint(binary.AppendVarint(b, int64(r.price.Step)), int64(r.price.Units))
	}
	if r.reference != "" {
		b[0] = referenceVersion
		b = append(binary.AppendVarint(b, int64(len(r.reference))), r.reference...)
	}
	return b
}

func parseRecord(b []byte) (record, error) {
	var r record
	if len(b) > 0 && (b[0] < plainVersion || b[0] > referenceVersion) {
		return r, fmt.Errorf("the record has format version %d and this release reads versions %d to %d", b[0], plainVersion, referenceVersion)
	}
	if len(b) < 2+len(r.salt) {
		return r, errDamagedRecord
	}
	version := b[0]
	r.used = int(b[1])
	b = b[2+copy(r.salt[:], b[2:]):]

	intact := true
	number := func() int64 {
		v, n := binary.Varint(b)
		intact = intact && n > 0
		b = b[max(n, 0):]
		return v
	}
	text := func() string {
		n := number()
		if n < 0 || n > int64(len(b)) {
			intact = false
			return ""
		}
		s := string(b[:n])
		b = b[n:]
		return s
	}
	r.issued = number()
	r.expires = r.issued + number()
	r.kind, r.scope = text(), text()
	if version >= pricedVersion {
		r.price = Price{Step: int(number()), Units: int(number())}
		intact = intact && r.price.Step >= 1 && r.price.Units >= 0
	}
	if version >= referenceVersion {
		r.reference = text()
		intact = intact && r.reference != ""
	}
	if !intact || len(b) > 0 {
		return record{}, errDamagedRecord
	}
	return r, nil
}
