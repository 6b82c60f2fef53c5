package tgc_test

import (
	"encoding/binary"
	"io"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/testkit"
	"github.com/captcha/captcha/tgc"
)

func BenchmarkSeedToBytes(b *testing.B) {
	for name, options := range map[string]*tgc.Options{"default": nil, "paper": tgc.Paper()} {
		b.Run(name, func(b *testing.B) {
			kind := newKind(b, options)
			var seed challenge.Seed
			next := func() {
				binary.LittleEndian.PutUint64(seed[:], binary.LittleEndian.Uint64(seed[:])+1)
				if err := kind.Generate(seed).Render(io.Discard); err != nil {
					b.Fatal(err)
				}
			}
			for range 5000 { // to fill the cache of poses; see BenchmarkFirstChallenge
				next()
			}
			b.ReportAllocs()
			for b.Loop() {
				next()
			}
		})
	}
}

func BenchmarkFirstChallenge(b *testing.B) {
	for b.Loop() {
		if err := newKind(b, nil).Generate(challenge.Seed{}).Render(io.Discard); err != nil {
			b.Fatal(err)
		}
	}
}

func TestAllocations(t *testing.T) {
	if testkit.Race {
		t.Skip("the race detector empties pools")
	}
	kind, seed := newKind(t, nil), challenge.SeedOf("allocations")
	allocations := testing.AllocsPerRun(20, func() { _ = kind.Generate(seed).Render(io.Discard) })
	assert.LessOrEqual(t, allocations, 3.0, "the puzzle and its two random streams")
}
