package hashwx

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestVectorsOfTheSpecification(t *testing.T) {
	var f Function // reused, so a Reset must leave nothing behind
	for _, vector := range []struct {
		seed       string
		nonce, sum uint64
	}{
		{"This is a test seed for hashwx", 0, 0x1af53247be2cfe67},
		{"This is a test seed for hashwx", 123456, 0xe3545019a837ebba},
		{"Lorem ipsum dolor sit amet", 123456, 0xc04b99e6001bd636},
		{"Lorem ipsum dolor sit amet", 987654321123456789, 0x3f07bf678615b8fa},
	} {
		var seed [32]byte
		copy(seed[:], vector.seed)
		f.Reset(seed)
		assert.Equal(t, vector.sum, f.Sum(vector.nonce), "%q, nonce %d", vector.seed, vector.nonce)
	}
}

// The vectors reach only some rows, so the rest are held to what the appendices say of them.
func TestTablesAreSortedPermutations(t *testing.T) {
	for _, table := range []struct {
		text, symbols string
		rows          int
	}{{templates, "MMMXXXX", 35}, {sourceOrders, "01234567", 128}} {
		rows := strings.Fields(table.text)
		assert.True(t, slices.IsSorted(rows))
		assert.Len(t, slices.Compact(rows), table.rows)
		for i, text := range rows {
			assert.Equal(t, text, row(table.text, uint64(len(table.symbols)), uint64(table.rows+i)))
			assert.Equal(t, table.symbols, string(slices.Sorted(slices.Values([]byte(text)))))
		}
	}
}

func BenchmarkSum(b *testing.B) {
	var f Function
	f.Reset([32]byte{})
	for nonce := uint64(0); b.Loop(); nonce++ {
		f.Sum(nonce)
	}
}

// This is what a target costs the server, whose processor has never seen the programs.
func BenchmarkResetAndSum(b *testing.B) {
	var f Function
	for i := 0; b.Loop(); i++ {
		f.Reset([32]byte{byte(i), byte(i >> 8), byte(i >> 16)})
		f.Sum(0)
	}
}
