package pow_test

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/pow"
	"github.com/captcha/captcha/pow/internal/hashwx"
)

// documentedTarget is a HashWX target, made as challenge.Work says.
func documentedTarget(t *testing.T, salt string, index, n int) string {
	message, err := hex.DecodeString(fmt.Sprintf("%s%08x%08x", salt, index, n/65536))
	require.NoError(t, err)
	require.Len(t, message, 24)
	var f hashwx.Function
	f.Reset(sha256.Sum256(message))
	return fmt.Sprintf("%016x", f.Sum(uint64(n)))
}

func TestHashWXIsAsDocumented(t *testing.T) {
	puzzle := newKind(t, &pow.Options{Algorithm: pow.HashWX, Hashes: 10_000_000, Targets: 64}).Generate(challenge.SeedOf("wire"))
	work := puzzle.Prompt().Work
	var want []string
	for i, text := range strings.Split(puzzle.Solution(), ",") {
		n, err := strconv.Atoi(text)
		require.NoError(t, err)
		want = append(want, documentedTarget(t, work.Salt, i, n))
	}
	assert.Equal(t, want, work.Targets)
	assert.Equal(t, "hashwx", work.Algorithm)
}

func TestSHA256IsNotNamedOnTheWire(t *testing.T) {
	text, err := json.Marshal(newKind(t, &pow.Options{Algorithm: pow.SHA256}).Generate(challenge.Seed{}).Prompt().Work)
	require.NoError(t, err)
	assert.NotContains(t, string(text), "algorithm")
}

func TestSolveFindsHashWXSolutions(t *testing.T) {
	kind, seed := newKind(t, &pow.Options{Algorithm: pow.HashWX, Hashes: 500}), challenge.SeedOf("solve")
	work := kind.Generate(seed).Prompt().Work
	proof, err := pow.Solve(t.Context(), work)
	require.NoError(t, err)
	require.NoError(t, kind.Verify(seed, proof))

	work.Targets[0] = work.Targets[1]
	_, err = pow.Solve(t.Context(), work)
	assert.ErrorContains(t, err, "target 0: no number below")
}

func TestSolveMovesOnToTheNextFunction(t *testing.T) {
	salt := strings.Repeat("5a", 16)
	proof, err := pow.Solve(t.Context(), &challenge.Work{
		Algorithm: "hashwx", Salt: salt, Targets: []string{documentedTarget(t, salt, 0, 65536)}, Bound: 65537,
	})
	require.NoError(t, err)
	assert.Equal(t, "65536", proof)
}

func BenchmarkIssueHashWX(b *testing.B) {
	kind := newKind(b, &pow.Options{Algorithm: pow.HashWX, Hashes: 100_000})
	for _, units := range []int{1, 64} {
		b.Run(fmt.Sprint("units=", units), func(b *testing.B) {
			b.ReportAllocs()
			for i := 0; b.Loop(); i++ {
				kind.Scaled(units).Generate(challenge.Seed{byte(i), byte(i >> 8)}).Prompt()
			}
		})
	}
}
