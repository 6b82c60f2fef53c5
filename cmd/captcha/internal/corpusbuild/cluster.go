package corpusbuild

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/captcha/captcha/cmd/captcha/internal/ink"
	"github.com/captcha/captcha/internal/corpus"
)

const (
	epochs = 24
	// unit is one typical deviation of a trait.
	unit = 256
	// alienDistance is how far from every centre a pattern is alien.
	alienDistance = 7 * unit
	// A sub-cluster under minCluster is tiny, if its character has plenty of samples.
	minCluster, plenty = 2, 12
)

// style is a sample's slant, width, length of stroke and roundness, each against
// the other samples of its character. So it describes the hand, not the letter.
type style [4]int

func (s style) squaredDistance(t style) (sum int) {
	for i := range s {
		sum += (s[i] - t[i]) * (s[i] - t[i])
	}
	return sum
}

// cluster sorts the candidates into the major clusters, then drops alien
// patterns and tiny sub-clusters.
func (b *Builder) cluster() {
	if len(b.candidates) == 0 {
		return
	}
	styles := b.styles()
	patterns := make([]style, len(b.candidates))
	for i, c := range b.candidates {
		patterns[i] = styles[c]
	}
	centres := compete(patterns)

	type subCluster struct {
		char  rune
		style int
	}
	sizes, totals := map[subCluster]int{}, map[rune]int{}
	b.sift(func(c *candidate) (Reason, string) {
		c.Style = winner(centres, styles[c], [corpus.Styles]int{})
		if !c.trusted && centres[c.Style].squaredDistance(styles[c]) > alienDistance*alienDistance {
			return Outlier, "far from every cluster of style"
		}
		sizes[subCluster{c.Char, c.Style}]++
		totals[c.Char]++
		return "", ""
	})
	b.sift(func(c *candidate) (Reason, string) {
		if !c.trusted && totals[c.Char] >= plenty && sizes[subCluster{c.Char, c.Style}] < minCluster {
			return TinyCluster, fmt.Sprint("alone in cluster ", c.Style+1)
		}
		return "", ""
	})
}

func (b *Builder) styles() map[*candidate]style {
	styles := map[*candidate]style{}
	// The least deviations keep a very even character from making much of nothing.
	least := style{24, 5, 12, 6}
	for _, group := range b.byChar() {
		traits := make([]style, len(group))
		for i, c := range group {
			traits[i] = traitsOf(c.Sample)
		}
		values := make([]int, len(group))
		for t := range least {
			for i := range group {
				values[i] = traits[i][t]
			}
			middle, deviation := ink.Median(values), 0
			for _, v := range values {
				deviation += abs(v - middle)
			}
			for i := range group {
				traits[i][t] = (values[i] - middle) * unit / max(deviation/len(group), least[t])
			}
		}
		for i, c := range group {
			styles[c] = traits[i]
		}
	}
	return styles
}

func traitsOf(sample corpus.Sample) style {
	segments := segmentsOf(sample.Strokes)
	length, curved := 1, 0
	for _, s := range segments {
		length += s.length()
		if s.length() < 16*corpus.XHeight/3 { // tracing leaves curves in short pieces
			curved += s.length()
		}
	}
	return style{slantOf(segments), sample.Bounds().Dx(), length / 16, 64 * curved / length}
}

// compete trains a competitive layer: the neuron nearest to each pattern wins
// and moves towards it. A neuron that wins too often is handicapped (DeSieno's
// conscience), so none starves. The centres come back from upright to slanted.
func compete(patterns []style) [corpus.Styles]style {
	rng := rand.New(rand.NewPCG(1, 1))
	var centres [corpus.Styles]style
	var wins, handicap [corpus.Styles]int
	for i := range centres {
		centres[i] = patterns[rng.IntN(len(patterns))]
	}
	for epoch := range epochs {
		patience := 4 + epoch*epoch/8 // the inverse of the learning rate
		clear(wins[:])
		for seen, i := range rng.Perm(len(patterns)) {
			for n := range handicap {
				handicap[n] = 8 * unit * (unit * wins[n] / (seen + 8))
			}
			n := winner(centres, patterns[i], handicap)
			wins[n]++
			for t := range centres[n] {
				centres[n][t] += (patterns[i][t] - centres[n][t]) / patience
			}
		}
	}
	slices.SortStableFunc(centres[:], func(a, b style) int { return cmp.Compare(a[0], b[0]) })
	return centres
}

func winner(centres [corpus.Styles]style, pattern style, handicap [corpus.Styles]int) (best int) {
	cost := func(n int) int { return centres[n].squaredDistance(pattern) + handicap[n] }
	for n := range centres {
		if cost(n) < cost(best) {
			best = n
		}
	}
	return best
}
