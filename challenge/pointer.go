package challenge

import (
	"crypto/subtle"
	"image"
	"strconv"
	"strings"
)

// Points is the geometry of [InputPoints]. The response is the x and y of each
// point in turn, in the units of [Prompt.Width] from the picture's top left
// corner: "40 112 251 87". [MatchPoints] judges it.
type Points struct {
	// Count is the number of points to choose.
	Count int `json:"count"`
	// Area is the part of the picture that they lie in.
	Area Box `json:"area"`
}

// Piece is the geometry of [InputPiece]. The response is the x and y of the
// place where the middle of Box belongs: "140 62". [MatchPoints] judges it.
type Piece struct {
	// Box is the part of the picture that moves. What is transparent in it gives
	// the piece its outline.
	Box Box `json:"box"`
	// Area is the part of the picture that the piece may be put in.
	Area Box `json:"area"`
}

// Angles is the geometry of [InputAngles]. The response is the degrees by which
// each disc must turn clockwise: "75 310". [MatchAngles] judges it.
type Angles struct {
	// Discs are the squares around the round parts of the picture that turn.
	Discs []Box `json:"discs"`
}

// MatchPoints returns nil if response is an x and a y for each of the points, in
// order, and none is further from its point than tolerance. It returns [ErrEmpty]
// for a blank response, and otherwise [ErrWrong]. Its time does not depend on how
// much of the response is right.
func MatchPoints(response string, tolerance int, points ...image.Point) error {
	numbers, err := wholeNumbers(response, 2*len(points))
	if err != nil {
		return err
	}
	// Clamping keeps the squares within 31 bits.
	const far = 1 << 14
	square := func(n int) int { n = min(max(n, -far), far); return n * n }
	near, limit := 1, square(min(max(tolerance, 0), far-1))
	for i, p := range points {
		near &= subtle.ConstantTimeLessOrEq(square(numbers[2*i]-p.X)+square(numbers[2*i+1]-p.Y), limit)
	}
	return wrongUnless(near)
}

// MatchAngles is [MatchPoints] for a number of degrees for each angle. Whole
// turns make no difference, so -10 is the same as 350.
func MatchAngles(response string, tolerance int, angles ...int) error {
	numbers, err := wholeNumbers(response, len(angles))
	if err != nil {
		return err
	}
	near := 1
	for i, angle := range angles {
		ahead := ((numbers[i]-angle%360)%360 + 360) % 360
		near &= subtle.ConstantTimeLessOrEq(min(ahead, 360-ahead), min(max(tolerance, 0), 180))
	}
	return wrongUnless(near)
}

func wrongUnless(near int) error {
	if near == 0 {
		return ErrWrong
	}
	return nil
}

// wholeNumbers reads exactly count numbers of 16 bits, parted by white space.
func wholeNumbers(response string, count int) ([]int, error) {
	if len(response) > maxResponseBytes {
		return nil, ErrWrong
	}
	if isBlank(response) {
		return nil, ErrEmpty
	}
	numbers := make([]int, 0, count)
	for field := range strings.FieldsSeq(response) {
		n, err := strconv.ParseInt(field, 10, 16)
		if err != nil {
			return nil, ErrWrong
		}
		numbers = append(numbers, int(n))
	}
	if len(numbers) != count {
		return nil, ErrWrong
	}
	return numbers, nil
}
