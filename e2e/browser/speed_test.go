package browser

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/testkit"
	"github.com/captcha/captcha/pow"
)

// unit is the hashes in the smallest amount of work that a site asks for.
const unit = 100_000

// BenchmarkSolver gives the figures in docs/kinds/pow.md. It reports medians, which a
// moment's load on the machine does not move.
func BenchmarkSolver(b *testing.B) {
	b.Run("chromium", func(b *testing.B) { bareChromium(b).benchmark(b) })
	b.Run("firefox", func(b *testing.B) { newFirefox(b, nil).engine().benchmark(b) })
}

// bareChromium is a tab without the checks of newTab, which need a test.
func bareChromium(b *testing.B) engine {
	path, env := testkit.Program(b, "chromium"), fontEnv(b)
	chromium.once.Do(func() { startChromium(path, env) })
	require.NoError(b, chromium.err)
	ctx, closeTab := chromedp.NewContext(chromium.ctx)
	b.Cleanup(closeTab)
	return engine{
		visit: func(url string) { require.NoError(b, chromedp.Do(ctx, chromedp.Navigate(url))) },
		eval: func(js string) any {
			value, err := chromedp.Run(ctx, chromedp.Evaluate[any](js, chromedp.EvalAwaitPromise))
			require.NoError(b, err)
			return value
		},
	}
}

func (e engine) benchmark(b *testing.B) {
	e.visit(lab{policy: wasmPolicy}.start(b))
	b.Run("function", e.benchmarkFunction)
	for _, units := range []int{1, 16} {
		for _, workers := range []int{1, 2} {
			b.Run(fmt.Sprintf("units=%d/workers=%d", units, workers), func(b *testing.B) {
				e.benchmarkProof(b, pow.Options{Algorithm: pow.HashWX, Hashes: units * unit}, workers)
			})
		}
	}
	for _, targets := range []int{4, 16, 32} {
		b.Run(fmt.Sprint("targets=", targets), func(b *testing.B) {
			e.benchmarkProof(b, pow.Options{Algorithm: pow.HashWX, Hashes: unit, Targets: targets}, 1)
		})
	}
	for _, workers := range []int{1, 2} {
		b.Run(fmt.Sprint("sha256/workers=", workers), func(b *testing.B) { e.benchmarkProof(b, pow.Options{Hashes: 1_500_000}, workers) })
	}
}

// benchmarkFunction times one HashWX function's compilation, its first hashes, and its hashes once optimised.
func (e engine) benchmarkFunction(b *testing.B) {
	const batches, batchSize = 12, 5000 // a batch is long beside the clock's step, 1 ms in Firefox
	var compile, first, steady []float64
	for i := 0; b.Loop(); i++ {
		var times []float64
		e.call(b, &times, "time", i, batches, batchSize)
		compile, first, steady = append(compile, times[0]), append(first, times[1]), append(steady, times[batches/2:]...)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(compile), "ms/compile")
	b.ReportMetric(1000*median(first)/batchSize, "µs/early-hash")
	b.ReportMetric(1000*median(steady)/batchSize, "µs/hash")
}

// benchmarkProof times prove from its call to the proof, scaled from the hashes that a seed needs to the mean.
func (e engine) benchmarkProof(b *testing.B, options pow.Options, workers int) {
	kind := newWork(b, options)
	var times []float64
	for i := 0; b.Loop(); i++ {
		puzzle := kind.Generate(challenge.SeedOf(strconv.Itoa(i)))
		o := e.prove(b, puzzle.Prompt().Work, trial{Cores: workers})
		require.Equal(b, puzzle.Solution(), o.Proof)
		hashes := 0
		for text := range strings.SplitSeq(o.Proof, ",") {
			n, _ := strconv.Atoi(text)
			hashes += n + 1
		}
		times = append(times, o.Milliseconds*float64(options.Hashes)/float64(hashes))
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(times), "ms/proof")
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }
