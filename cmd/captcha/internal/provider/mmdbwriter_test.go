package provider

import (
	"encoding/binary"
	"maps"
	"math"
	"net/netip"
	"slices"
)

// These write MaxMind's format, with records of 32 bits, so that no one's data is in the repository.

func encode(value any) []byte {
	switch v := value.(type) {
	case string:
		return append([]byte{2<<5 | byte(len(v))}, v...) // up to 28 bytes
	case float64:
		return binary.BigEndian.AppendUint64([]byte{3<<5 | 8}, math.Float64bits(v))
	case int:
		return binary.BigEndian.AppendUint32([]byte{6<<5 | 4}, uint32(v))
	case uint16:
		return binary.BigEndian.AppendUint16([]byte{5<<5 | 2}, v)
	}
	table := value.(map[string]any)
	b := []byte{7<<5 | byte(len(table))}
	for _, key := range slices.Sorted(maps.Keys(table)) {
		b = slices.Concat(b, encode(key), encode(table[key]))
	}
	return b
}

// assemble takes nodes whose branches are a node's index, 0 for nothing, or -1 less an offset in data.
func assemble(nodes [][2]int, data []byte, metadata map[string]any) (file []byte) {
	for _, node := range nodes {
		for _, branch := range node {
			if branch == 0 {
				branch = len(nodes)
			} else if branch < 0 {
				branch = len(nodes) + 16 - 1 - branch
			}
			file = binary.BigEndian.AppendUint32(file, uint32(branch))
		}
	}
	all := map[string]any{
		"binary_format_major_version": uint16(2), "binary_format_minor_version": uint16(0), "build_epoch": 1,
		"database_type": "Test-ASN", "ip_version": uint16(6), "node_count": len(nodes), "record_size": uint16(32),
	}
	maps.Copy(all, metadata)
	return slices.Concat(file, make([]byte, 16), data, metadataMarker, encode(all))
}

// mmdb takes the records of prefixes that do not overlap.
func mmdb(records, metadata map[string]any) []byte {
	nodes := make([][2]int, 1)
	var data []byte
	for _, text := range slices.Sorted(maps.Keys(records)) {
		prefix := netip.MustParsePrefix(text)
		addr, bits := prefix.Addr().AsSlice(), prefix.Bits()
		if len(addr) == 4 && metadata["ip_version"] != uint16(4) {
			addr, bits = append(make([]byte, 12), addr...), bits+96
		}
		for i, at := 0, 0; i < bits; i++ {
			side := addr[i/8] >> (7 - i%8) & 1
			if i == bits-1 {
				nodes[at][side] = -1 - len(data)
			} else if nodes[at][side] == 0 {
				nodes[at][side] = len(nodes)
				nodes = append(nodes, [2]int{})
			}
			at = nodes[at][side]
		}
		data = append(data, encode(records[text])...)
	}
	return assemble(nodes, data, metadata)
}
