package pow_test

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/testkit"
	"github.com/captcha/captcha/pow"
)

func newKind(t testing.TB, options *pow.Options) *pow.Generator {
	t.Helper()
	kind, err := pow.New(options)
	require.NoError(t, err)
	return kind
}

func TestKind(t *testing.T) {
	for _, algorithm := range []pow.Algorithm{pow.SHA256, pow.HashWX} {
		require.NoError(t, captchatest.CheckKind(newKind(t, &pow.Options{Algorithm: algorithm, Targets: 4}), &captchatest.CheckOptions{Seeds: 8}))
	}
}

func TestPinnedSolutions(t *testing.T) {
	assert.Equal(t, "55843,52305,1313,121066,77470,4350,59705,23244,167359,87274,153046,4940,101406,124510,87245,131388", newKind(t, nil).Generate(challenge.SeedOf("a")).Solution())
	assert.Equal(t, "307,443,433", newKind(t, &pow.Options{Hashes: 1000, Targets: 3}).Generate(challenge.SeedOf("b")).Solution())
}

func TestWireFormatIsAsDocumented(t *testing.T) {
	puzzle := newKind(t, nil).Generate(challenge.SeedOf("wire"))
	work := puzzle.Prompt().Work
	numbers := strings.Split(puzzle.Solution(), ",")
	require.Len(t, work.Targets, len(numbers))
	for i, text := range numbers {
		n, err := strconv.Atoi(text)
		require.NoError(t, err)
		message, err := hex.DecodeString(fmt.Sprintf("10%s%08x%08x", work.Salt, i, n))
		require.NoError(t, err)
		require.Len(t, message, 25)
		assert.Equal(t, fmt.Sprintf("%x", sha256.Sum256(message)), work.Targets[i])
	}

	var media bytes.Buffer
	var rendered challenge.Work
	require.NoError(t, puzzle.Render(&media))
	require.NoError(t, json.Unmarshal(media.Bytes(), &rendered))
	assert.Equal(t, *work, rendered)
}

func TestSolveFindsTheSolution(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 100 {
		kind := newKind(t, &pow.Options{Hashes: 1 + random.IntN(2000), Targets: random.IntN(65)})
		seed := challenge.SeedOf(strconv.Itoa(i))
		proof, err := pow.Solve(t.Context(), kind.Generate(seed).Prompt().Work)
		require.NoError(t, err)
		require.Equal(t, kind.Generate(seed).Solution(), proof)
		require.NoError(t, kind.Verify(seed, proof))
	}
}

func TestWorkAveragesHashesAndIsBounded(t *testing.T) {
	const hashes, seeds = 100_000, 500
	kind, total, salts := newKind(t, &pow.Options{Hashes: hashes}), 0, map[string]bool{}
	for i := range seeds {
		puzzle := kind.Generate(challenge.SeedOf(strconv.Itoa(i)))
		work := puzzle.Prompt().Work
		salts[work.Salt] = true
		require.LessOrEqual(t, work.Bound*len(work.Targets), 2*hashes)
		for text := range strings.SplitSeq(puzzle.Solution(), ",") {
			n, err := strconv.Atoi(text)
			require.NoError(t, err)
			require.Less(t, n, work.Bound)
			total += n + 1
		}
	}
	assert.InEpsilon(t, hashes, total/seeds, 0.02)
	assert.Len(t, salts, seeds)
}

func TestLongestProofLeavesRoomForAnAnswer(t *testing.T) {
	kind := newKind(t, &pow.Options{Hashes: 1_000_000_000, Targets: 64})
	assert.Less(t, len(kind.Generate(challenge.Seed{}).Solution()), 1024-4*32)
}

func TestBadOptionsAreNamed(t *testing.T) {
	for field, cases := range map[string][]pow.Options{
		"Name":      {{Name: "a b"}},
		"Algorithm": {{Algorithm: "md5"}, {Algorithm: "scrypt"}},
		"Hashes":    {{Hashes: -1}, {Hashes: 1_000_000_001}},
		"Targets":   {{Targets: -1}, {Targets: 65}},
		"Language":  {{Language: "tlh"}},
		"Messages":  {{Messages: challenge.Messages{"en": {"title": "x"}}}},
		"Kind":      {{Kind: (*pow.Generator)(nil)}, {Kind: newKind(t, nil)}},
	} {
		for _, options := range cases {
			_, err := pow.New(&options)
			assert.ErrorContains(t, err, "pow: Options."+field)
		}
	}
}

func TestLanguages(t *testing.T) {
	seed, instructions := challenge.SeedOf("languages"), map[string]bool{}
	english := newKind(t, nil).Generate(seed)
	for _, tag := range strings.Fields("en es fr de pt ru zh ja") {
		puzzle := newKind(t, &pow.Options{Language: tag}).Generate(seed)
		assert.Equal(t, tag, puzzle.Prompt().Language)
		assert.Equal(t, puzzle.Prompt(), english.(challenge.Localized).PromptIn(tag))
		assert.Equal(t, english.Solution(), puzzle.Solution())
		instructions[puzzle.Prompt().Instruction] = true
	}
	assert.Len(t, instructions, 8)
}

func TestSolveRefusesBadWork(t *testing.T) {
	for want, damage := range map[string]func(*challenge.Work){
		"the salt":                func(w *challenge.Work) { w.Salt += "00" },
		`unknown algorithm "md5"`: func(w *challenge.Work) { w.Algorithm = "md5" },
		"not a hash of 8":         func(w *challenge.Work) { w.Algorithm = "hashwx" },
		"0 targets":               func(w *challenge.Work) { w.Targets = nil },
		"65 targets":              func(w *challenge.Work) { w.Targets = make([]string, 65) },
		"the bound -1":            func(w *challenge.Work) { w.Bound = -1 },
		"target 1: not a":         func(w *challenge.Work) { w.Targets[1] = strings.Repeat("z", 64) },
		"no number below":         func(w *challenge.Work) { w.Targets[0] = w.Targets[1] },
	} {
		work := newKind(t, &pow.Options{Hashes: 100}).Generate(challenge.Seed{}).Prompt().Work
		damage(work)
		_, err := pow.Solve(t.Context(), work)
		assert.ErrorContains(t, err, want)
	}
	_, err := pow.Solve(t.Context(), nil)
	assert.ErrorContains(t, err, "no work")
}

func TestSolveStopsWithItsContext(t *testing.T) {
	for _, algorithm := range []pow.Algorithm{pow.SHA256, pow.HashWX} {
		ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
		_, err := pow.Solve(ctx, newKind(t, &pow.Options{Algorithm: algorithm, Hashes: 1_000_000_000}).Generate(challenge.Seed{}).Prompt().Work)
		cancel()
		assert.ErrorIs(t, err, context.DeadlineExceeded)
	}
}

func TestAllocations(t *testing.T) {
	if testkit.Race {
		t.Skip("the race detector allocates")
	}
	kind, seed := newKind(t, nil), challenge.SeedOf("allocations")
	solution := kind.Generate(seed).Solution()
	assert.LessOrEqual(t, testing.AllocsPerRun(20, func() { kind.Generate(seed).Prompt() }), 6.0)
	assert.LessOrEqual(t, testing.AllocsPerRun(20, func() { _ = kind.Verify(seed, solution) }), 5.0)
}

func FuzzVerify(f *testing.F) {
	kind, seed := newKind(f, &pow.Options{Kind: stub{}, Hashes: 100, Targets: 2}), challenge.SeedOf("fuzz")
	solution := kind.Generate(seed).Solution()
	for _, response := range []string{solution, ":", "1,2:", "::\xff"} {
		f.Add(response)
	}
	f.Fuzz(func(t *testing.T, response string) {
		if kind.Verify(seed, response) == nil {
			require.Equal(t, solution, challenge.Matcher{}.Normalize(response))
		}
	})
}

func BenchmarkIssue(b *testing.B) {
	kind := newKind(b, nil)
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		kind.Generate(challenge.Seed{byte(i), byte(i >> 8)}).Prompt()
	}
}

func BenchmarkVerify(b *testing.B) {
	kind := newKind(b, nil)
	solution := kind.Generate(challenge.Seed{}).Solution()
	b.ReportAllocs()
	for b.Loop() {
		if err := kind.Verify(challenge.Seed{}, solution); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkSolve(b *testing.B) {
	kind := newKind(b, nil)
	for i := 0; b.Loop(); i++ {
		_, err := pow.Solve(b.Context(), kind.Generate(challenge.Seed{byte(i)}).Prompt().Work)
		require.NoError(b, err)
	}
}
