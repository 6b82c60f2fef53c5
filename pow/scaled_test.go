package pow_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/pow"
)

var _ challenge.Scalable = (*pow.Generator)(nil)

func TestScaledDiffersOnlyInHashes(t *testing.T) {
	seed := challenge.SeedOf("scaled")
	for _, options := range []pow.Options{{Language: "de"}, {Algorithm: pow.HashWX}, {Algorithm: pow.HashWX, Kind: stub{}, Name: "priced"}} {
		options.Hashes = 1000
		kind := newKind(t, &options)
		unscaled := kind.Generate(seed).Solution()
		for units, hashes := range map[int]int{
			math.MinInt: 1000, 0: 1000, 1: 1000, 3: 3000, 999_999: 999_999_000, 1_000_001: 1e9, math.MaxInt: 1e9,
		} {
			options.Hashes = hashes
			want, scaled := newKind(t, &options), kind.Scaled(units)
			assert.Equal(t, kind.Name(), scaled.Name())
			assert.Equal(t, kind.Label("fr"), scaled.(challenge.Labeled).Label("fr"))
			assert.Equal(t, want.Generate(seed).Prompt(), scaled.Generate(seed).Prompt())
			assert.Equal(t, shown(t, want.Generate(seed)), shown(t, scaled.Generate(seed)))
			assert.NoError(t, scaled.Verify(seed, want.Generate(seed).Solution()))
			if units > 1 {
				assert.ErrorIs(t, scaled.Verify(seed, unscaled), challenge.ErrWrong)
			}
		}
		assert.Equal(t, unscaled, kind.Generate(seed).Solution(), "the original is left as it was")
	}
}

func BenchmarkScaled(b *testing.B) {
	kind := newKind(b, nil)
	b.ReportAllocs()
	for b.Loop() {
		kind.Scaled(16)
	}
}

func TestResizedHasTheWorkOfAnyEarlierPrompt(t *testing.T) {
	now, rng := challenge.Must(pow.New(&pow.Options{Hashes: 5, Targets: 2})), challenge.SeedOf("resized").Rand("options")
	for range 200 {
		earlier := challenge.Must(pow.New(&pow.Options{Hashes: 1 + rng.IntN(1_000_000_000), Targets: 1 + rng.IntN(64)})).Generate(challenge.Seed{1})
		work := earlier.Prompt().Work
		assert.NoError(t, now.Resized(len(work.Targets), work.Bound).Verify(challenge.Seed{1}, earlier.Solution()))
	}
	for _, size := range [][2]int{{2, 5}, {0, 5}, {65, 5}, {2, 0}, {2, 1 << 30}} {
		assert.Nil(t, now.Resized(size[0], size[1]))
	}
}
