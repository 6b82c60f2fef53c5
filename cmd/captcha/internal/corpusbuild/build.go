// Package corpusbuild is Rao and Singh's preparation of handwriting: it cleans
// scanned characters, rejects the bad ones and clusters the rest by style.
package corpusbuild

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/captcha/captcha/cmd/captcha/internal/ink"
	"github.com/captcha/captcha/internal/corpus"
)

// DefaultMaxPerChar gives more variety than a person can notice, in a file of about 300 KB.
const DefaultMaxPerChar = 200

// Options configure a [Builder].
type Options struct {
	// References are samples known to be good. They help to judge and to cut
	// the new ones, and are no part of the result.
	References []corpus.Sample
	// MaxPerChar is how many samples of a character to read. Default DefaultMaxPerChar.
	MaxPerChar int
	// Layout is the orientation of images in IDX files.
	Layout Layout
	// KeepGoing makes a damaged file a rejection instead of an error.
	KeepGoing bool
	// Progress, if set, is told how far each step has got.
	Progress func(step string, done, total int)
}

// Reason is why a sample was rejected.
type Reason string

// The reasons for a rejection.
const (
	Damaged     Reason = "damaged file"
	Unread      Reason = "format not read"
	Unlabelled  Reason = "no label"
	LinesDiffer Reason = "lines differ from the transcript"
	BadCut      Reason = "bad cut"
	Blank       Reason = "blank or too small"
	Blot        Reason = "blotted"
	Broken      Reason = "broken"
	Ambiguous   Reason = "looks like another character"
	Doubtful    Reason = "doubtful"
	Outlier     Reason = "outlier"
	TinyCluster Reason = "tiny cluster"
	Duplicate   Reason = "duplicate"
)

// Rejection is a sample, or a whole file, that was left out.
type Rejection struct {
	Source  string // the file, and the place in it
	Char    rune   // 0 for a whole file
	Reason  Reason
	Detail  string
	Strokes []corpus.Stroke // nil if it was never traced
}

// Result is a finished corpus and the account of it.
type Result struct {
	Samples  []corpus.Sample // by character, then style
	Sources  []string        // of each sample
	Rejected []Rejection
	Surplus  int // samples not read, since their character had enough
}

// Builder gathers samples. It is for one goroutine.
type Builder struct {
	options    Options
	references gallery
	candidates []*candidate
	counts     map[rune]int
	result     Result
}

// candidate is a traced sample that may still be rejected.
type candidate struct {
	corpus.Sample
	source  string
	shape   *shape
	trusted bool // it comes from a corpus, so it has been judged before
}

// New returns an empty builder.
func New(options Options) *Builder {
	options.MaxPerChar = cmp.Or(options.MaxPerChar, DefaultMaxPerChar)
	if options.Progress == nil {
		options.Progress = func(string, int, int) {}
	}
	b := &Builder{options: options, references: gallery{}, counts: map[rune]int{}}
	for _, sample := range options.References {
		b.references.add(sample.Char, shapeOf(sample.Strokes))
	}
	if len(options.References) > 0 {
		b.references.addCapitals()
	}
	return b
}

// AddSample adds a picture of one character.
func (b *Builder) AddSample(source string, char rune, darkness *ink.Plane) {
	if !b.full(char) {
		b.keep(source, cleanSample(char, darkness))
	}
}

// AddCorpus merges the samples of a corpus. They are clustered again and not judged again.
func (b *Builder) AddCorpus(source string, samples []corpus.Sample) {
	for i, sample := range samples {
		b.candidates = append(b.candidates, &candidate{sample, fmt.Sprintf("%s#%d", source, i+1), shapeOf(sample.Strokes), true})
	}
}

// full reports whether a character has enough samples, and counts one more as surplus if so.
func (b *Builder) full(char rune) bool {
	if b.counts[char] < b.options.MaxPerChar {
		return false
	}
	b.result.Surplus++
	return true
}

func (b *Builder) keep(source string, c cleaned) {
	if c.fault != "" {
		b.reject(&candidate{Sample: c.Sample, source: source}, c.fault, c.detail)
		return
	}
	b.counts[c.Char]++
	b.candidates = append(b.candidates, &candidate{Sample: c.Sample, source: source, shape: c.shape})
}

func (b *Builder) reject(c *candidate, reason Reason, detail string) {
	b.result.Rejected = append(b.result.Rejected, Rejection{c.source, c.Char, reason, detail, c.Strokes})
}

// sift rejects the candidates for which judge gives a reason.
func (b *Builder) sift(judge func(*candidate) (Reason, string)) {
	var kept []*candidate
	for _, c := range b.candidates {
		if reason, detail := judge(c); reason != "" {
			b.reject(c, reason, detail)
		} else {
			kept = append(kept, c)
		}
	}
	b.candidates = kept
}

// Finish judges and clusters what was added. It fails only if ctx ends; the
// result may hold no sample. The builder is spent afterwards.
func (b *Builder) Finish(ctx context.Context) (*Result, error) {
	b.dropDuplicates()
	b.dropMisfits(ctx)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	b.evenWidths()
	b.cluster()
	slices.SortStableFunc(b.candidates, func(x, y *candidate) int {
		return cmp.Or(cmp.Compare(x.Char, y.Char), cmp.Compare(x.Style, y.Style))
	})
	for _, c := range b.candidates {
		b.result.Samples = append(b.result.Samples, c.Sample)
		b.result.Sources = append(b.result.Sources, c.source)
	}
	return &b.result, nil
}

func (b *Builder) byChar() map[rune][]*candidate {
	groups := map[rune][]*candidate{}
	for _, c := range b.candidates {
		groups[c.Char] = append(groups[c.Char], c)
	}
	return groups
}
