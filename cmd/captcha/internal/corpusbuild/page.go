package corpusbuild

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/captcha/captcha/cmd/captcha/internal/ink"
	"github.com/captcha/captcha/internal/corpus"
	"github.com/captcha/captcha/internal/userfile"
)

// word is some letters of a transcript and the ink that should be them.
type word struct {
	source  string // of its line
	line    *line
	letters []letter
	pieces  []piece
	samples []cleaned // one a letter, once it is cut
}

// letter is a character of a transcript and its column, from 1.
type letter struct {
	char   rune
	column int
}

// AddPage adds a scan of one or more lines, with a line of transcript for each.
//
// A word with as many pieces of ink as letters is cut between them. The others
// are cut by the shapes of the letters known by then, and kept only where the
// result is beyond doubt.
func (b *Builder) AddPage(ctx context.Context, source string, darkness *ink.Plane, transcript string) {
	text := slices.DeleteFunc(userfile.Lines(transcript), func(l userfile.Line) bool { return len(wordsOf(l.Text)) == 0 })
	lines := findLines(ink.LiftPage(darkness), len(text))
	if len(lines) != len(text) || len(text) == 0 {
		b.rejectFile(source, LinesDiffer, fmt.Sprintf("the picture has %d and the transcript has %d", len(lines), len(text)))
		return
	}
	var words []*word
	known := b.references.with(b.candidates)
	for i, l := range lines {
		letters := wordsOf(text[i].Text)
		for n, pieces := range splitWords(l.pieces, len(letters)) {
			w := &word{source: fmt.Sprintf("%s:%d", source, text[i].Number), line: l, letters: letters[n], pieces: pieces}
			w.cutAtGaps(known)
			words = append(words, w)
		}
	}
	for i := 0; i < len(words) && ctx.Err() == nil; i++ {
		w := words[i]
		if !w.plausible(known) {
			// The fault may be in where the words part, so doubtful neighbours are cut together.
			for ; i+1 < len(words) && words[i+1].line == w.line && !words[i+1].plausible(known); i++ {
				w.letters, w.pieces = slices.Concat(w.letters, words[i+1].letters), slices.Concat(w.pieces, words[i+1].pieces)
			}
			w.cutByShape(known)
		}
		for n, l := range w.letters {
			if isWritten(l.char) && !b.full(l.char) {
				b.keep(fmt.Sprintf("%s:%d", w.source, l.column), w.samples[n])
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
	if strings.ContainsFunc(text, corpus.RightToLeft) {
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
