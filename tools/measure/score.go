package main

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/captcha/captcha/challenge"
)

// tally counts the characters and the whole answers that were read right.
type tally struct{ chars, rightChars, answers, rightAnswers int }

// add gives a reading credit for the longest run of characters, gaps allowed,
// that it shares with any of the ways to spell the solution.
func (t *tally) add(reading string, passed bool, solutions ...string) {
	var matcher challenge.Matcher
	best := 0
	for _, solution := range solutions {
		best = max(best, commonLength([]rune(matcher.Normalize(reading)), []rune(matcher.Normalize(solution))))
	}
	length := len([]rune(matcher.Normalize(solutions[0])))
	if passed {
		best = length
		t.rightAnswers++
	}
	t.chars, t.rightChars, t.answers = t.chars+length, t.rightChars+best, t.answers+1
}

// addResponse judges a reading as the kind does. A solution in two parts may be read in either order.
func (t *tally) addResponse(kind challenge.Kind, seed challenge.Seed, reading string) (passed bool) {
	solution := kind.Generate(seed).Solution()
	first, second, _ := strings.Cut(solution, " ")
	passed = kind.Verify(seed, reading) == nil
	t.add(reading, passed, solution, second+first)
	return passed
}

func (t tally) charRate() float64 { return percent(t.rightChars, t.chars) }

func (t tally) String() string {
	return fmt.Sprintf("%.1f%% | %.1f%%", t.charRate(), percent(t.rightAnswers, t.answers))
}

func percent(part, whole int) float64 { return 100 * float64(part) / float64(max(whole, 1)) }

func commonLength(a, b []rune) int {
	row := make([]int, len(b)+1)
	for _, x := range a {
		diagonal := 0
		for j, y := range b {
			above := row[j+1]
			if row[j+1] = max(above, row[j]); x == y {
				row[j+1] = diagonal + 1
			}
			diagonal = above
		}
	}
	return row[len(b)]
}

// keep drops what no answer holds, as any attacker would.
func keep(text string, wanted func(rune) bool) string {
	return strings.Map(func(r rune) rune {
		if r < unicode.MaxASCII && wanted(r) {
			return r
		}
		return -1
	}, text)
}

func alphanumeric(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }
