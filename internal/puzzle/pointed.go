package puzzle

import (
	"image"
	"slices"
	"strconv"

	"github.com/captcha/captcha/challenge"
)

// IsPointed reports whether a prompt is answered by pointing.
func IsPointed(prompt challenge.Prompt) bool {
	return prompt.Points != nil || prompt.Piece != nil || prompt.Angles != nil
}

// Numbers returns a response made of whole numbers.
func Numbers(numbers ...int) string {
	text := make([]byte, 0, 64)
	for i, n := range numbers {
		if i > 0 {
			text = append(text, ' ')
		}
		text = strconv.AppendInt(text, int64(n), 10)
	}
	return string(text)
}

// Coordinates returns the x and y of each point in turn.
func Coordinates(points ...image.Point) []int {
	numbers := make([]int, 0, 2*len(points))
	for _, p := range points {
		numbers = append(numbers, p.X, p.Y)
	}
	return numbers
}

// Borderline is that of a kind whose solution is the numbers: each may be off by
// the tolerance while the others are right, and by no more.
func Borderline(numbers []int, tolerance int) (near, wrong []string) {
	for i := range numbers {
		offBy := func(n int) string {
			changed := slices.Clone(numbers)
			changed[i] += n
			return Numbers(changed...)
		}
		near, wrong = append(near, offBy(tolerance), offBy(-tolerance)), append(wrong, offBy(tolerance+1), offBy(-tolerance-1))
	}
	return near, wrong
}
