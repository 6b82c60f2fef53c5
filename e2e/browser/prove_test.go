package browser

import (
	"cmp"
	"net/http"
	"net/http/httptest"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/pow"
)

// labWork is work that a browser is given, and the means to judge its proof.
type labWork struct {
	kind challenge.Kind
	seed challenge.Seed
	work *challenge.Work
}

func drawWork(t testing.TB, algorithm pow.Algorithm, hashes, targets int) labWork {
	kind, seed := newWork(t, pow.Options{Algorithm: algorithm, Hashes: hashes, Targets: targets}), challenge.SeedOf("lab")
	return labWork{kind, seed, kind.Generate(seed).Prompt().Work}
}

// passes checks all that prove promises of work that succeeds.
func (w labWork) passes(t testing.TB, o outcome) {
	t.Helper()
	require.Empty(t, o.Error)
	require.NoError(t, w.kind.Verify(w.seed, o.Proof))
	assert.True(t, slices.IsSorted(o.Progress), "progress falls: %v", o.Progress)
	assert.GreaterOrEqual(t, o.Progress[0], 0.0)
	assert.Equal(t, 1.0, o.Progress[len(o.Progress)-1])
	assert.Zero(t, o.Running)
}

func TestSolver(t *testing.T) {
	for name, open := range map[string]func(*testing.T) engine{
		"chromium": func(t *testing.T) engine {
			b := newTab(t)
			b.tolerate("Content Security Policy") // the cases look at the violations themselves
			return b.engine()
		},
		"firefox": func(t *testing.T) engine { return newFirefox(t, nil).engine() },
	} {
		t.Run(name, func(t *testing.T) {
			e := open(t)
			t.Run("vectors", e.testVectors)
			t.Run("proofs", e.testProofs)
			t.Run("workers", e.testWorkers)
			t.Run("progress", e.testProgress)
			t.Run("policies", e.testPolicies)
			t.Run("bad work", e.testBadWork)
			t.Run("abort", e.testAbort)
			t.Run("old worker", e.testOldWorker)
			t.Run("old widget", e.testOldWidget)
		})
	}
}

func (e engine) testVectors(t *testing.T) {
	e.visit(lab{policy: wasmPolicy}.start(t))
	const first, second = "This is a test seed for hashwx", "Lorem ipsum dolor sit amet"
	var sums []string
	e.call(t, &sums, "hashwx", []string{first, "0"}, []string{first, "123456"}, []string{second, "123456"}, []string{second, "987654321123456789"})
	assert.Equal(t, []string{"1af53247be2cfe67", "e3545019a837ebba", "c04b99e6001bd636", "3f07bf678615b8fa"}, sums)
}

func (e engine) testProofs(t *testing.T) {
	e.visit(lab{policy: strictPolicy}.start(t))
	for _, test := range []struct {
		labWork
		beyond int // a number of the proof is at least this, and so in a later task
	}{
		{drawWork(t, pow.HashWX, 260_000, 2), 1 << 16},
		{drawWork(t, pow.HashWX, 1, 64), 1}, // 2,048 programs reach every row of the tables
		{drawWork(t, pow.SHA256, 1_000_000, 2), 1 << 18},
	} {
		o := e.prove(t, test.work, trial{Cores: 3})
		test.passes(t, o)
		assert.False(t, o.OnPage)
		assert.Empty(t, o.Violations)
		assert.True(t, slices.ContainsFunc(strings.Split(o.Proof, ","), func(text string) bool {
			n, _ := strconv.Atoi(text)
			return n >= test.beyond
		}), o.Proof)
	}
}

func (e engine) testWorkers(t *testing.T) {
	e.visit(lab{policy: strictPolicy}.start(t))
	for _, test := range []struct{ hashes, cores, workers int }{{1000, 16, 1}, {100_000, 16, 4}, {1e9, 0, 1}, {1e9, 3, 3}, {1e9, 64, 8}} {
		o := e.prove(t, drawWork(t, pow.HashWX, test.hashes, 8).work, trial{Cores: test.cores, AbortAfter: 1})
		assert.Equal(t, test.workers, o.Started, "%+v", test)
	}

	w := drawWork(t, pow.HashWX, 60_000, 2)
	o := e.prove(t, w.work, trial{Cores: 2, LoseWorker: true})
	w.passes(t, o)
	assert.False(t, o.OnPage, "the other worker takes over")
}

// Hashes stand for time here, so a busy machine changes nothing.
func (e engine) testProgress(t *testing.T) {
	e.visit(lab{policy: strictPolicy}.start(t))
	const bound, seeds = 25_000, 200
	kind, means := newWork(t, pow.Options{Algorithm: pow.HashWX, Hashes: 4 * bound, Targets: 8}), make([]float64, 3)
	var proofs []string
	for i := range seeds {
		proofs = append(proofs, kind.Generate(challenge.SeedOf(strconv.Itoa(i))).Solution())
	}
	var curves [][]float64
	e.call(t, &curves, "progressOf", proofs, bound)
	for _, curve := range curves {
		require.True(t, slices.IsSorted(curve))
		for quarter := range means {
			means[quarter] += curve[len(curve)*(quarter+1)/4] / seeds
		}
	}
	assert.InDeltaSlice(t, []float64{0.25, 0.5, 0.75}, means, 0.03)
}

// behindProxy adds a second policy to worker.js.
func behindProxy(policy string) func(http.ResponseWriter, *http.Request, http.Handler) {
	return func(w http.ResponseWriter, r *http.Request, handler http.Handler) {
		reply := httptest.NewRecorder()
		handler.ServeHTTP(reply, r)
		for name, values := range reply.Header() {
			w.Header()[name] = values
		}
		w.Header().Add("Content-Security-Policy", policy)
		_, _ = w.Write(reply.Body.Bytes())
	}
}

func (e engine) testPolicies(t *testing.T) {
	const inWorker, onPage, nowhere = "in a worker", "on the page", "nowhere"
	service := strings.Replace(lab{policy: strictPolicy}.start(t), "site.test", "service.test", 1)
	for name, test := range map[string]struct {
		lab
		origin         string
		hashwx, sha256 string
	}{
		"no workers":               {lab{policy: strictPolicy + "; worker-src 'none'"}, "", nowhere, onPage},
		"no workers, wasm":         {lab{policy: wasmPolicy + "; worker-src 'none'"}, "", onPage, onPage},
		"trusted types, wasm":      {lab{policy: wasmPolicy + "; require-trusted-types-for 'script'"}, "", onPage, onPage},
		"proxy":                    {lab{strictPolicy, behindProxy(strictPolicy)}, "", nowhere, inWorker},
		"proxy, wasm on the page":  {lab{wasmPolicy, behindProxy(strictPolicy)}, "", onPage, inWorker},
		"proxy that allows wasm":   {lab{strictPolicy, behindProxy(wasmPolicy)}, "", inWorker, inWorker},
		"other origin, blob":       {lab{policy: strictPolicy + " " + service + "; worker-src blob:"}, service, nowhere, inWorker},
		"other origin, wasm":       {lab{policy: wasmPolicy + " " + service}, service, onPage, onPage},
		"other origin, blob, wasm": {lab{policy: wasmPolicy + " " + service + "; worker-src blob:"}, service, inWorker, inWorker},
	} {
		t.Run(name, func(t *testing.T) {
			e.visit(test.start(t))
			for algorithm, where := range map[pow.Algorithm]string{pow.HashWX: test.hashwx, pow.SHA256: test.sha256} {
				w := drawWork(t, algorithm, 2000, 2)
				o := e.prove(t, w.work, trial{Cores: 2, Origin: test.origin})
				if where == nowhere {
					assert.Regexp(t, "^CannotWork: ", o.Error)
					assert.Zero(t, o.Running)
					continue
				}
				w.passes(t, o)
				assert.Equal(t, where == onPage, o.OnPage, "%s runs %s", algorithm, where)
				if test.hashwx == inWorker {
					assert.Empty(t, o.Violations)
				}
			}
		})
	}
}

func (e engine) testBadWork(t *testing.T) {
	e.visit(lab{policy: wasmPolicy}.start(t))
	for _, algorithm := range []pow.Algorithm{pow.SHA256, pow.HashWX} {
		for _, test := range []struct {
			damage func(*challenge.Work)
			want   string
		}{
			{func(w *challenge.Work) { w.Algorithm = "md5" }, "CannotWork: unknown algorithm: md5"},
			{func(w *challenge.Work) { w.Targets[0] = w.Targets[1] }, "Error: the proof of work has no solution"},
			{func(w *challenge.Work) { w.Targets[1] = "z" + w.Targets[1][1:] }, ""},
			{func(w *challenge.Work) { w.Targets = nil }, ""},
			{func(w *challenge.Work) { w.Salt += "00" }, ""},
			{func(w *challenge.Work) { w.Bound = 0 }, ""},
		} {
			work := drawWork(t, algorithm, 1000, 2).work
			test.damage(work)
			o := e.prove(t, work, trial{Cores: 2})
			assert.Equal(t, cmp.Or(test.want, "Error: the proof of work is malformed"), o.Error)
			assert.False(t, o.OnPage)
			assert.Zero(t, o.Running)
		}
	}
}

func (e engine) testAbort(t *testing.T) {
	endless := drawWork(t, pow.HashWX, 1e9, 8).work
	for _, policy := range []string{strictPolicy, wasmPolicy + "; worker-src 'none'"} {
		e.visit(lab{policy: policy}.start(t))
		o := e.prove(t, endless, trial{Cores: 2, AbortAfter: 5})
		assert.Regexp(t, "^AbortError: ", o.Error)
		assert.Len(t, o.Progress, 5)
		assert.Zero(t, o.Running)
		assert.Equal(t, policy != strictPolicy, o.OnPage)
		assert.False(t, o.Busy)

		o = e.prove(t, endless, trial{Cores: 2, AbortAfter: -1})
		assert.Regexp(t, "^AbortError: ", o.Error)
		assert.Zero(t, o.Started)
	}
}

func TestSolverWithoutWebAssembly(t *testing.T) {
	e := newFirefox(t, object{"javascript.options.wasm": false}).engine()
	e.visit(lab{policy: wasmPolicy}.start(t))
	o := e.prove(t, drawWork(t, pow.HashWX, 1e9, 8).work, trial{Cores: 2})
	assert.Regexp(t, "^CannotWork: .*WebAssembly", o.Error)
	assert.Zero(t, o.Running)

	w := drawWork(t, pow.SHA256, 2000, 2)
	w.passes(t, e.prove(t, w.work, trial{Cores: 2}))
}
