package corpusbuild

import (
	"context"
	"fmt"
	"unicode"

	"github.com/captcha/captcha/cmd/captcha/internal/ink"
	"github.com/captcha/captcha/internal/corpus"
)

// The limits are in percent. They keep 98% of Omniglot's Latin letters.
const (
	// A sample this much nearer to another character than to its own is ambiguous.
	rivalLimit = 88
	// The same against the references alone, which catches a whole folder with the wrong name.
	referenceLimit = 55
	// A sample this far from its character, against the usual distance, is an outlier.
	outlierLimit = 210
	// With fewer samples of a character, nothing is usual.
	quorum = 4
	// A character's own samples take the place of all its built-in ones. So where
	// they are too few to vouch for each other, each must be this near to the references.
	// Omniglot's letters reach 178. Capitals vary less, and half an H is at about 165.
	loneDistance, loneCapitalDistance = 180, 155
)

func (b *Builder) dropDuplicates() {
	first := map[string]string{}
	b.sift(func(c *candidate) (Reason, string) {
		key := string(corpus.Encode([]corpus.Sample{{Char: c.Char, Strokes: c.Strokes}}))
		source, seen := first[key]
		if !seen {
			first[key] = c.source
		} else if c.trusted || pointsIn(c.Strokes) > 8 { // two people can draw the same l
			return Duplicate, "of " + source
		}
		return "", ""
	})
}

// dropMisfits rejects what looks like another character, or unlike its own.
func (b *Builder) dropMisfits(ctx context.Context) {
	all := b.references.with(b.candidates)
	own, distances := map[*candidate]int{}, map[rune][]int{}
	var overall []int
	for _, c := range b.candidates {
		own[c] = all.distance(c.Char, c.shape)
		distances[c.Char], overall = append(distances[c.Char], own[c]), append(overall, own[c])
	}
	usual, floor := map[rune]int{}, ink.Median(overall)
	for char := range distances {
		// Simple characters vary so little that their own median would be too strict.
		usual[char] = max(ink.Median(distances[char]), floor, 40)
	}
	done, total := 0, len(b.candidates)
	b.sift(func(c *candidate) (Reason, string) {
		done++
		b.options.Progress("judging", done, total)
		if c.trusted || ctx.Err() != nil || own[c] == unknown {
			return "", ""
		}
		if rival, distance := all.rival(c.Char, c.shape); 100*distance < rivalLimit*own[c] && len(all[c.Char]) >= quorum {
			return Ambiguous, fmt.Sprintf("%q", rival)
		}
		if known := b.references.distance(c.Char, c.shape); known != unknown {
			if rival, distance := b.references.rival(c.Char, c.shape); 100*distance < referenceLimit*known {
				return Ambiguous, fmt.Sprintf("%q", rival)
			}
			if (known > loneDistance || known > loneCapitalDistance && unicode.IsUpper(c.Char)) && len(distances[c.Char]) < quorum {
				return Doubtful, fmt.Sprintf("unlike the usual forms; it takes %d samples to vouch for a new one", quorum)
			}
		}
		if len(all[c.Char]) >= quorum && 100*own[c] > outlierLimit*usual[c.Char] {
			return Outlier, "unlike the others of its character"
		}
		return "", ""
	})
}
