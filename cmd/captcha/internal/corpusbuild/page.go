package corpusbuild

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/captcha/captcha/cmd/captcha/internal/ink"
	"github.com/captcha/captcha/internal/corpus"
	"github.com/captcha/captcha/internal/lang"
	"github.com/captcha/captcha/internal/userfile"
)

// word is some letters of a transcript and the ink that should be them.
type word struct {
	lineNumber int // in the transcript
	line       *line
	letters    []letter
	pieces     []piece
	samples    []cleaned // one a letter, once it is cut
}

// letter is a character of a transcript and its column, from 1.
type letter struct {
	char   rune
	column int
}

// AddPage adds a scan of one or more lines, with a line of transcript for each.
//
// What looks like a table around the paper may be a shadow on it, and what looks
// like a box may be a letter. So the page is read with and without each, and the
// reading that bears out more of the transcript wins.
func (b *Builder) AddPage(ctx context.Context, source string, darkness *ink.Plane, transcript string) {
	text := slices.DeleteFunc(userfile.Lines(transcript), func(l userfile.Line) bool { return len(wordsOf(l.Text)) == 0 })
	var best *reading
	for _, view := range []*ink.Plane{ink.Paper(darkness), darkness} {
		if view == nil {
			continue
		}
		page, unboxed := ink.LiftPage(view)
		for _, plane := range []*ink.Plane{page, unboxed} {
			if plane == nil {
				continue
			}
			if r := b.readPage(ctx, plane, text); best == nil || r.score > best.score || best.words == nil && r.words != nil {
				best = r
			}
		}
	}
	if best.words == nil {
		b.rejectFile(source, LinesDiffer, fmt.Sprintf("the picture has %d and the transcript has %d", best.lines, len(text)))
	}
	for _, w := range best.words {
		for n, l := range w.letters {
			if isWritten(l.char) && !b.full(l.char) {
				b.keep(fmt.Sprintf("%s:%d:%d", source, w.lineNumber, l.column), w.samples[n])
			}
		}
	}
}

// reading is one attempt to match a page's ink to its transcript.
type reading struct {
	lines int     // in the picture
	words []*word // nil if the transcript has another number of lines
	score int     // the sum of how well each sample fits its letter
}

// readPage cuts a word with as many pieces of ink as letters between them. The
// others are cut by the shapes of the letters known by then, and kept only where
// the result is beyond doubt.
func (b *Builder) readPage(ctx context.Context, plane *ink.Plane, text []userfile.Line) *reading {
	lines := findLines(plane, len(text))
	r := &reading{lines: len(lines)}
	if len(lines) != len(text) {
		return r
	}
	var words []*word
	before, known := b.references.with(b.candidates), b.references.with(b.candidates)
	for i, l := range lines {
		letters := wordsOf(text[i].Text)
		for n, pieces := range splitWords(l.pieces, len(letters)) {
			w := &word{lineNumber: text[i].Number, line: l, letters: letters[n], pieces: pieces}
			w.cutAtGaps(known)
			words = append(words, w)
		}
	}
	for i := 0; i < len(words) && ctx.Err() == nil; i++ {
		w := words[i]
		if !w.plausible(known) {
			w.forget(known)
			// The fault may be in where the words part, so doubtful neighbours are cut together.
			for ; i+1 < len(words) && words[i+1].line == w.line && !words[i+1].plausible(known); i++ {
				words[i+1].forget(known)
				w.letters, w.pieces = slices.Concat(w.letters, words[i+1].letters), slices.Concat(w.pieces, words[i+1].pieces)
			}
			w.cutByShape(known)
		} else {
			w.doubtNeighbours(known)
		}
		r.words = append(r.words, w)
		for _, sample := range w.samples {
			if sample.fault == "" {
				r.score += missingCost - min(before.distance(sample.Char, sample.shape), unknownCost)
			}
		}
	}
	return r
}

// forget keeps the samples of a doubtful cut from vouching for themselves.
func (w *word) forget(known gallery) {
	for _, sample := range w.samples {
		known[sample.Char] = slices.DeleteFunc(known[sample.Char], func(s *shape) bool { return s == sample.shape })
	}
}

// doubtNeighbours rejects a letter that stands beside a misfit, unless its own
// shape speaks for it: the misfit may hold a part of it.
func (w *word) doubtNeighbours(known gallery) {
	for i, sample := range w.samples {
		if sample.shape == nil || !known.misfits(sample.Char, sample.shape) {
			continue
		}
		for _, n := range []int{i - 1, i + 1} {
			if n < 0 || n == len(w.samples) {
				continue
			}
			if other := &w.samples[n]; other.fault == "" && known.distance(other.Char, other.shape) > foundDistance {
				other.fault, other.detail = Doubtful, fmt.Sprintf("the %q beside it may hold a part of it", sample.Char)
			}
		}
	}
}

// wordsOf returns the words of a line as they stand from left to right, without
// the punctuation that is as small as a speck.
func wordsOf(text string) [][]letter {
	var letters []letter
	for i, char := range []rune(text) {
		letters = append(letters, letter{char, i + 1})
	}
	if strings.ContainsFunc(text, lang.RightToLeft) {
		slices.Reverse(letters)
	}
	words := [][]letter{nil}
	for _, l := range letters {
		switch last := len(words) - 1; {
		case strings.TrimSpace(string(l.char)) == "":
			words = append(words, nil)
		case !strings.ContainsRune(".,:;'\"`‘’“”„·、。，", l.char):
			words[last] = append(words[last], l)
		}
	}
	return slices.DeleteFunc(words, func(w []letter) bool { return len(w) == 0 })
}

// cutAtGaps gives each letter one piece, if that comes out even, and adds the
// samples to the known shapes.
func (w *word) cutAtGaps(known gallery) {
	pieces := joinClosest(w.withoutPunctuation(), len(w.letters))
	if len(pieces) != len(w.letters) {
		return
	}
	for i, l := range w.letters {
		sample := w.line.clean(l.char, pieces[i:i+1])
		if w.samples = append(w.samples, sample); sample.fault == "" && isWritten(l.char) {
			known.add(l.char, sample.shape)
		}
	}
}

// withoutPunctuation drops the surplus pieces at either end that are as small as a comma.
func (w *word) withoutPunctuation() []piece {
	pieces := w.pieces
	surplus := func(at int) bool {
		return len(pieces) > len(w.letters) && corpus.Alphabetic(w.letters[0].char) &&
			5*max(pieces[at].box().Dx(), pieces[at].box().Dy()) < 3*w.line.height
	}
	for surplus(len(pieces) - 1) {
		pieces = pieces[:len(pieces)-1]
	}
	for surplus(0) {
		pieces = pieces[1:]
	}
	return pieces
}

// plausible reports whether the word is cut, with no sign of a shift: one letter
// in two pieces and two letters in one leave the count right and the labels wrong.
func (w *word) plausible(known gallery) bool {
	misfits := 0
	for _, sample := range w.samples {
		if sample.shape != nil && known.misfits(sample.Char, sample.shape) {
			misfits++
		}
	}
	return w.samples != nil && misfits < min(2, len(w.samples))
}

// misfits reports whether s is clearly nearer to another character than to a known char.
func (g gallery) misfits(char rune, s *shape) bool {
	own := g.distance(char, s)
	_, rival := g.rival(char, s)
	return own != unknown && 100*rival < rivalLimit*own
}
