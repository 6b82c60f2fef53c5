package provider

import (
	"errors"
	"fmt"
	"math"
	"net/netip"
	"slices"
	"strconv"

	"github.com/oschwald/maxminddb-golang/v2"
)

// metadataMarker stands near the end of every MaxMind database.
var metadataMarker = []byte("\xab\xcd\xefMaxMind.com")

const (
	// A tree has one leaf more than it has nodes. Shared branches give it more, and in
	// a damaged file so many that a walk would never end.
	maxLeavesPerNode = 64
	maxLeaves        = 4 * maxRanges // IPv4 is there once, and in each alias
	// A database with no number in this many records holds something else.
	foreignAfterRecords = 1000
)

// record has the keys under which databases give the number: that of GeoLite2-ASN,
// GeoIP2-ISP, DB-IP and ip-location-db, and then IPinfo's, which holds "AS16509".
type record struct {
	Number any `maxminddb:"autonomous_system_number"`
	ASN    any `maxminddb:"asn"`
}

func appendMMDB(spans []span, data []byte) ([]span, error) {
	db, err := maxminddb.OpenBytes(data, maxminddb.DisableStringCache())
	if err != nil {
		return nil, fmt.Errorf("the MaxMind database is damaged or unsupported: %w", err)
	}
	if version := db.Metadata.BinaryFormatMajorVersion; version != 2 {
		return nil, fmt.Errorf("it has version %d of MaxMind's format, and this release reads 2", version)
	}
	before, leaves := len(spans), uint(0)
	numbers := map[uintptr]uint32{} // by the record's offset
	spans = slices.Grow(spans, int(min(db.Metadata.NodeCount, maxRanges)))
	// With both options every leaf comes by here to be counted, and none is walked unseen.
	for network := range db.Networks(maxminddb.IncludeNetworksWithoutData(), maxminddb.IncludeAliasedNetworks()) {
		if leaves++; leaves/maxLeavesPerNode > db.Metadata.NodeCount {
			return nil, errors.New("the MaxMind database is damaged: its tree leads back into itself")
		}
		if err := network.Err(); err != nil {
			return nil, fmt.Errorf("the MaxMind database is damaged: %w", err)
		}
		if len(spans)-before > maxRanges || leaves > maxLeaves {
			return nil, errTooManyRanges
		}
		if !network.Found() || isAlias(network.Prefix()) {
			continue
		}
		number, isKnown := numbers[network.Offset()]
		if !isKnown {
			if number, err = numberIn(network); err != nil {
				return nil, fmt.Errorf("the record of %s is damaged or foreign: %w", network.Prefix(), err)
			}
			numbers[network.Offset()] = number
		}
		if number != 0 {
			spans = append(spans, spanOf(network.Prefix(), number))
		} else if len(spans) == before && len(numbers) >= foreignAfterRecords {
			break
		}
	}
	if len(spans) == before {
		return nil, fmt.Errorf("it is a %.60q database, whose records have no autonomous_system_number; want an ASN database", db.Metadata.DatabaseType)
	}
	return spans, nil
}

// aliases are where a database may repeat all of IPv4: mapped, Teredo and 6to4.
var aliases = []netip.Prefix{netip.MustParsePrefix("::ffff:0:0/96"), netip.MustParsePrefix("2001::/32"), netip.MustParsePrefix("2002::/16")}

func isAlias(prefix netip.Prefix) bool {
	return slices.ContainsFunc(aliases, func(alias netip.Prefix) bool { return prefix.Bits() > alias.Bits() && alias.Contains(prefix.Addr()) })
}

// numberIn returns 0 for a record that has none.
func numberIn(network maxminddb.Result) (uint32, error) {
	var r record
	if err := network.Decode(&r); err != nil {
		return 0, err
	}
	if r.Number == nil {
		r.Number = r.ASN
	}
	if r.Number == nil || r.Number == "" {
		return 0, nil
	}
	if float, ok := r.Number.(float64); ok { // from a writer in JavaScript
		return ParseNumber(strconv.FormatFloat(float, 'f', -1, 64))
	}
	return ParseNumber(fmt.Sprint(r.Number))
}

func spanOf(prefix netip.Prefix, number uint32) span {
	first, hostBits := pointOf(prefix.Masked().Addr()), prefix.Addr().BitLen()-prefix.Bits()
	last := point{first.high | ^(math.MaxUint64 << max(hostBits-64, 0)), first.low | ^(math.MaxUint64 << hostBits)}
	return span{first, last, number}
}
