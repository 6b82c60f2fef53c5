package main

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing/fstest"

	"github.com/captcha/captcha/handwritten"
	"github.com/captcha/captcha/internal/corpus"
	"github.com/captcha/captcha/kinds"
)

func scaleTable(t timer) {
	header("two cores against one", "times the rate")
	for _, j := range slices.Concat(pictureJobs(), soundJobs()) {
		if j.name[0] == '`' {
			times := t.medians(t.microseconds(1, j.discard), t.microseconds(2, j.discard))
			fmt.Printf("| %s | %.2f |\n", j.name, times[0]/times[1])
		}
	}

	header("ten times the", "times the cost")
	row := func(name string, small, large func() float64) {
		times := t.medians(small, large)
		fmt.Printf("| %s | %.1f |\n", name, times[1]/times[0])
	}
	jobs := func(name string, small, large job) {
		row(name, t.microseconds(1, small.discard), t.microseconds(1, large.discard))
	}
	for _, name := range kinds.Builtin().Names() {
		if p := defaultPrompt(name); strings.HasPrefix(p.MediaType, "image/") {
			grown := func(side int) int { return 2 * int(math.Round(float64(side)*math.Sqrt(10)/2)) } // even, for motion's cells
			larger := fmt.Sprintf(`{"width": %d, "height": %d}`, grown(p.Width), grown(p.Height))
			jobs("pixels, `"+name+"`", builtin(name, ""), builtin(name, larger))
		}
	}

	total := func(live int) func() float64 {
		return func() float64 { return float64(live) * roundTrip(ourIssuer, live, 1)() }
	}
	row("live challenges (20,000 to 200,000), to issue and verify all", total(20_000), total(200_000))

	small, large := corpusOptions(1), corpusOptions(10)
	load := func(o *handwritten.Options) job {
		return job{write: func(w io.Writer) error { return ours("", must(handwritten.New(o))).write(w) }}
	}
	jobs("corpus, to load and draw once", load(small), load(large))
	jobs("corpus, for each challenge", ours("", must(handwritten.New(small))), ours("", must(handwritten.New(large))))
}

func corpusOptions(copies int) *handwritten.Options {
	file := corpus.Encode(slices.Repeat(must(corpus.Builtin()), copies))
	return &handwritten.Options{Corpus: fstest.MapFS{"bench" + corpus.Extension: {Data: file}}}
}
