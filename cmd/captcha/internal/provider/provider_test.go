package provider

import (
	"archive/tar"
	"bytes"
	"math/rand/v2"
	"net/netip"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/captcha/captcha/challenge"
)

func write(t *testing.T, name, content string) string {
	path := filepath.Join(t.TempDir(), name)
	require.NoError(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

func sampleCSV() string { return string(challenge.Must(os.ReadFile("testdata/asn.csv"))) }

func sampleMMDB() string {
	const key = "autonomous_system_number"
	return string(mmdb(map[string]any{
		"192.0.2.0/24":      map[string]any{key: 64496, "autonomous_system_org": "Example"},
		"198.51.100.0/25":   map[string]any{"asn": "AS16509"},
		"198.51.100.128/25": map[string]any{key: "64497"},
		"203.0.113.0/24":    map[string]any{key: 4200000000.0},
		"2001:db8::/48":     map[string]any{key: 64498},
		"2001:db8:1::/48":   map[string]any{"isp": "Has No Number"},
	}, nil))
}

func assertIsTheSample(t *testing.T, name string, paths ...string) {
	table, err := Load(paths...)
	require.NoError(t, err, name)
	for addr, want := range map[string]uint32{
		"0.0.0.0": 0, "192.0.1.255": 0, "192.0.2.0": 64496, "192.0.2.255": 64496, "::ffff:192.0.2.9": 64496, "192.0.3.0": 0,
		"198.51.100.127": 16509, "198.51.100.128": 64497, "203.0.113.7": 4200000000, "::": 0, "::c000:201": 0,
		"2001:db8::": 64498, "2001:db8:0:ffff:ffff:ffff:ffff:ffff": 64498, "2001:db8:1::": 0, "ffff::": 0,
	} {
		assert.Equal(t, want, table.Lookup(netip.MustParseAddr(addr)), "%s in %s", addr, name)
	}
	assert.Zero(t, table.Lookup(netip.Addr{}))
	assert.True(t, table.HasIPv4 && table.HasIPv6)
}

func TestEveryFormGivesTheSameTable(t *testing.T) {
	sample := sampleCSV()
	for name, content := range map[string]string{
		"CSV":     sample,
		"MaxMind": sampleMMDB(),
		"numbers": "3221225984,3221226239,64496,a\n3325256704,3325256831,16509,b\n3325256832,3325256959,64497,c\n3405803776,3405804031,4200000000,d\n" +
			"42540766411282592856903984951653826560,42540766411283801782723599580828532735,64498,e",
		"titles":      "Providers; 2030\n2030,\n,,,\nip_range_start,ip_range_end,autonomous_system_number,name\n" + sample + "\n,,,\n",
		"semicolons":  "sep=;\n" + strings.ReplaceAll(sample, ",", ";"),
		"tabs":        strings.ReplaceAll(sample, ",", "\t"),
		"spaces":      strings.ReplaceAll(strings.Replace(sample, "16509", "AS16509", 1), ",", ", "),
		"Windows":     "\ufeff" + strings.ReplaceAll(sample, "\n", "\r\n") + "\x1a",
		"old Mac":     strings.ReplaceAll(sample, "\n", "\r"),
		"a code page": challenge.Must(charmap.Windows1252.NewEncoder().String(sample)),
		"UTF-16":      challenge.Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(sample)),
	} {
		assertIsTheSample(t, name, write(t, "providers", content))
	}
	four, six, _ := strings.Cut(sample, "2001")
	assertIsTheSample(t, "two files", write(t, "6.csv", "2001"+six), write(t, "4.csv", four))
}

func TestADatabaseOfOneFamily(t *testing.T) {
	file := mmdb(map[string]any{"192.0.2.0/24": map[string]any{"autonomous_system_number": 7}}, map[string]any{"ip_version": uint16(4)})
	table, err := Load(write(t, "asn.mmdb", string(file)))
	require.NoError(t, err)
	assert.EqualValues(t, 7, table.Lookup(netip.MustParseAddr("192.0.2.1")))
	assert.Zero(t, table.Lookup(netip.MustParseAddr("c000:201::")))
	assert.Equal(t, []bool{true, false}, []bool{table.HasIPv4, table.HasIPv6})
}

func TestWhereRangesOverlapTheLaterStartHolds(t *testing.T) {
	const size = 12
	random := rand.New(rand.NewPCG(1, 2))
	at := func(i int) netip.Addr { // the last addresses of all, where a successor overflows
		return netip.AddrFrom16([16]byte(append(bytes.Repeat([]byte{255}, 15), byte(256-size+i))))
	}
	for range 2000 {
		var spans []span
		var holders [size]*span
		for number := range random.Uint32N(6) {
			a, b := random.IntN(size), random.IntN(size)
			s := span{pointOf(at(min(a, b))), pointOf(at(max(a, b))), number}
			spans = append(spans, s)
			for i := min(a, b); i <= max(a, b); i++ {
				if h := holders[i]; h == nil || s.first.low > h.first.low || s.first == h.first && s.last.low <= h.last.low {
					holders[i] = &s
				}
			}
		}
		table := newTable(spans)
		for i, holder := range holders {
			if holder == nil {
				holder = new(span)
			}
			require.Equal(t, holder.number, table.Lookup(at(i)), spans)
		}
	}
}

func TestFaultsAreNamed(t *testing.T) {
	const good = "192.0.2.0,192.0.2.255,64496,a\n"
	database := sampleMMDB()
	var archive bytes.Buffer
	packer := tar.NewWriter(&archive)
	require.NoError(t, packer.WriteHeader(&tar.Header{Name: "asn.mmdb", Size: int64(len(database))}))
	challenge.Must(packer.Write([]byte(database)))
	ladder := make([][2]int, 100) // it has 2^100 leaves
	for i := range len(ladder) - 1 {
		ladder[i] = [2]int{i + 1, i + 1}
	}
	one := func(record any, metadata map[string]any) string {
		return string(mmdb(map[string]any{"192.0.2.0/24": record}, metadata))
	}
	for _, c := range [][3]string{
		{"a.csv", " \n", "the file is empty"},
		{"a.csv", "start,end,number\n", `line 1: "start" is not an IP address`},
		{"a.csv", "#REF!,192.0.2.255,64496,a\n" + good, `line 1: "#REF!" is not an IP address`},
		{"a.csv", "192.0.2.0,192.0.2.255,0,none\n", "no range with a provider"},
		{"a.csv", "192.0.2.0,192.0.2.255,AU\n", `line 1: "AU" looks like a country`},
		{"a.csv", "network,number,name\n192.0.2.0/24,64496,a\n", `line 2: "192.0.2.0/24" is not an IP address`},
		{"a.csv", "192.0.2.x,192.0.2.255,64496,a\n" + good, `line 1: "192.0.2.x" is not an IP address`},
		{"a.csv", good + "\n4.25E+37,4.26E+37,1,a\n", `line 3: "4.25E+37" is not an IP address`},
		{"a.csv", good + "192.0.2.9,192.0.2.1,1,a\n", "line 2: the range ends before it starts"},
		{"a.csv", good + "192.0.2.9,2001:db8::,1,a\n", "line 2: the range has one end in IPv4"},
		{"a.csv", good + "192.0.2.0,192.0.2.9,4294967296,a\n", `line 2: "4294967296" is not the number`},
		{"a.csv", good + "192.0.2.0,192.0.2.9,644", "line 2: the file is cut short"},
		{"a.csv", good + "192.0.2.0\n", "line 2: it has too few columns"},
		{"a.csv", good + "192.0.2.0,192.0.2.9,1,\"a\n" + good, "line 2: extraneous or missing \""},
		{"a.csv", strings.Repeat("<p>Not found</p>\n", 20), `line 1: "<p>Not found</p>" is not an IP address`},
		{"a.csv.gz", "\x1f\x8b\x08\x00", "it is an archive"},
		{"a.tar", archive.String(), "it is an archive"},
		{"a.dat", "\x00\x01\xff\x00\x02", "neither a MaxMind database nor CSV"},
		{"a.mmdb", database[:len(database)/2], "cut short"},
		{"a.mmdb", database[:len(database)-9], "damaged"},
		{"a.mmdb", database[99:], "damaged"},
		{"a.mmdb", one(map[string]any{"country_code": "AU"}, map[string]any{"database_type": "Country"}), `it is a "Country" database`},
		{"a.mmdb", one(map[string]any{"asn": "many"}, nil), `192.0.2.0/24 is damaged or foreign: "many" is not the number`},
		{"a.mmdb", one("text", nil), "192.0.2.0/24 is damaged or foreign"},
		{"a.mmdb", one(map[string]any{"asn": 1}, map[string]any{"binary_format_major_version": uint16(3)}), "version"},
		{"a.mmdb", string(assemble(ladder, nil, nil)), "leads back into itself"},
		{"a.mmdb", string(assemble([][2]int{{1, 1}, {1, 1}}, nil, nil)), "damaged"},
	} {
		path := write(t, c[0], c[1])
		_, err := Load(path)
		assert.ErrorContains(t, err, path+": ")
		assert.ErrorContains(t, err, c[2])
	}

	huge := write(t, "huge.csv", good)
	require.NoError(t, os.Truncate(huge, maxFileMiB<<20+1))
	for path, want := range map[string]string{huge: "larger than the limit of 256 MiB", t.TempDir(): "is a folder", "absent.csv": "absent.csv"} {
		_, err := Load(path)
		assert.ErrorContains(t, err, want)
	}
}

func fuzzReader(f *testing.F, read func([]span, []byte) ([]span, error), seeds ...string) {
	for _, seed := range seeds {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		spans, err := read(nil, data)
		if err != nil {
			return
		}
		require.NotEmpty(t, spans)
		for _, s := range spans {
			require.LessOrEqual(t, s.first.compare(s.last), 0)
		}
		table := newTable(spans)
		for i := 1; i < len(table.starts); i++ {
			require.Negative(t, table.starts[i-1].compare(table.starts[i]))
		}
		table.Lookup(netip.IPv6Loopback())
	})
}

func FuzzCSV(f *testing.F) {
	fuzzReader(f, appendCSV, sampleCSV(), "a;b\n16777216;16777471;AS1\n", "4294967296\t340282366920938463463374607431768211455\t1")
}

func FuzzMMDB(f *testing.F) {
	small := mmdb(map[string]any{"128.0.0.0/2": map[string]any{"asn": 7}}, map[string]any{"ip_version": uint16(4)})
	fuzzReader(f, appendMMDB, sampleMMDB(), string(small))
}
