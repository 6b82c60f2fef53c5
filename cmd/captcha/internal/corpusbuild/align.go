package corpusbuild

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/captcha/captcha/cmd/captcha/internal/ink"
	"github.com/captcha/captcha/internal/corpus"
)

// Costs are distances between shapes, of which about 80 is a good match.
const (
	strayCost   = 130 // of ink that is no letter
	missingCost = 260 // of a letter that has no ink
	unknownCost = 170 // of a letter whose shape is not known
	// The most for a letter that was found by its shape, and for one that also had
	// to be cut from its neighbour: a cut tends to take a stroke, or to leave one.
	foundDistance, severedDistance = 150, 80

	maxSlivers  = 6   // in one letter
	maxSearched = 400 // letters or slivers; the search takes their product in time
)

// cutByShape cuts the ink wherever two letters could meet, then finds by dynamic
// programming the runs of slivers that look most like the transcript's letters.
func (w *word) cutByShape(known gallery) {
	w.samples = make([]cleaned, len(w.letters))
	for i, l := range w.letters {
		w.samples[i] = cleaned{Sample: corpus.Sample{Char: l.char}, fault: BadCut,
			detail: fmt.Sprintf("%d pieces of ink for %d letters", len(w.pieces), len(w.letters))}
	}
	var slivers []piece
	gapAt := map[int]bool{0: true}
	for _, p := range w.pieces {
		slivers = append(slivers, w.line.slice(p)...)
		gapAt[len(slivers)] = true
	}
	if max(len(slivers), len(w.letters)) > maxSearched {
		return
	}
	runs := w.bestRuns(slivers, known)
	for i, r := range runs {
		if r.empty() {
			continue
		}
		limit := foundDistance
		// A neighbour without ink may be hidden in this letter's.
		if !gapAt[r.from] || !gapAt[r.to] || runs[max(i-1, 0)].empty() || runs[min(i+1, len(runs)-1)].empty() {
			limit = severedDistance
		}
		sample := w.line.clean(w.letters[i].char, slivers[r.from:r.to])
		if sample.fault == "" {
			_, rival := known.rival(sample.Char, sample.shape)
			if known.distance(sample.Char, sample.shape) > min(limit, rival*105/100) {
				sample.fault, sample.detail = BadCut, w.samples[i].detail
			}
		}
		w.samples[i] = sample
	}
}

// run is the slivers of one letter.
type run struct{ from, to int }

func (r run) empty() bool { return r.from == r.to }

func (w *word) bestRuns(slivers []piece, known gallery) []run {
	type key struct {
		from, to   int
		smallMarks int
	}
	shapes := map[key]*shape{}
	cost := func(char rune, from, to int) int {
		if len(known[char]) == 0 {
			return unknownCost + (to-from-1)*strayCost/2
		}
		k := key{from, to, smallMarksIn(char)}
		if _, traced := shapes[k]; !traced {
			shapes[k] = w.line.clean(char, slivers[from:to]).shape
		}
		if shapes[k] == nil {
			return missingCost + strayCost
		}
		return min(known.distance(char, shapes[k]), missingCost)
	}

	// best[i][j] is the cheapest way to find the first i letters in the first j slivers.
	type step struct{ cost, letters, slivers int }
	best := make([][]step, len(w.letters)+1)
	for i := range best {
		best[i] = make([]step, len(slivers)+1)
		for j := range best[i] {
			options := make([]step, 0, maxSlivers+2)
			if j > 0 {
				options = append(options, step{best[i][j-1].cost + strayCost, 0, 1})
			}
			if i > 0 {
				options = append(options, step{best[i-1][j].cost + missingCost, 1, 0})
			}
			for n := 1; i > 0 && n <= min(j, maxSlivers); n++ {
				if n > 1 && slivers[j-1].box().Max.X-slivers[j-n].box().Min.X > 2*w.line.height {
					break
				}
				options = append(options, step{best[i-1][j-n].cost + cost(w.letters[i-1].char, j-n, j), 1, n})
			}
			if len(options) > 0 {
				best[i][j] = slices.MinFunc(options, func(a, b step) int { return cmp.Compare(a.cost, b.cost) })
			}
		}
	}
	runs := make([]run, len(w.letters))
	for i, j := len(w.letters), len(slivers); i > 0; {
		s := best[i][j]
		if s.letters == 1 {
			runs[i-1] = run{j - s.slivers, j}
		}
		i, j = i-s.letters, j-s.slivers
	}
	return runs
}

// slice cuts a wide piece at the columns where it is thinnest.
func (l *line) slice(p piece) []piece {
	box, spacing := p.box(), max(l.height/4, 2)
	if 4*box.Dx() < 3*l.height {
		return []piece{p}
	}
	inked := make([]int, box.Dx())
	for _, mark := range p {
		for _, at := range mark.Pixels {
			inked[at.X-box.Min.X]++
		}
	}
	var columns []int
	for x, thin := spacing, l.plane.Pen(p)*3/4; x < len(inked)-spacing; x++ { // three strokes at most
		if inked[x] <= thin {
			columns = append(columns, x)
		}
	}
	slices.SortStableFunc(columns, func(a, b int) int {
		return cmp.Compare(inked[a-1]+2*inked[a]+inked[a+1], inked[b-1]+2*inked[b]+inked[b+1])
	})
	cuts := []int{0, len(inked)}
	for _, x := range columns {
		if !slices.ContainsFunc(cuts, func(cut int) bool { return abs(cut-x) < spacing }) {
			cuts = append(cuts, x)
		}
	}
	slices.Sort(cuts)
	var slivers []piece
	for i := 1; i < len(cuts); i++ {
		var sliver piece
		for _, mark := range p {
			sliver = append(sliver, mark.Between(box.Min.X+cuts[i-1], box.Min.X+cuts[i]))
		}
		if sliver = slices.DeleteFunc(sliver, func(m ink.Mark) bool { return len(m.Pixels) == 0 }); len(sliver) > 0 {
			slivers = append(slivers, sliver)
		}
	}
	return slivers
}
