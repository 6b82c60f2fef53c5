package challenge_test

import (
	"fmt"
	"image"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/captcha/captcha/challenge"
)

func ExampleMatchPoints() {
	for _, response := range []string{"40 112 251 87", "43 108 250 90", "251 87 40 112"} {
		fmt.Println(challenge.MatchPoints(response, 5, image.Pt(40, 112), image.Pt(251, 87)) == nil)
	}
	// Output:
	// true
	// true
	// false
}

func TestMatchPoints(t *testing.T) {
	for want, responses := range map[error][]string{
		nil:                {"2 20", " 2\t20\n", "5 24", "-3 20", "2\u300020"},
		challenge.ErrEmpty: {"", " \u200b"},
		challenge.ErrWrong: {"6 24", "8 20", "2", "2 20 2", "2,20", "2.0 20", "0x2 20", "2 65556", "32767 -32768", "2 20" + strings.Repeat(" ", 1024)},
	} {
		for _, response := range responses {
			assert.Equal(t, want, challenge.MatchPoints(response, 5, image.Pt(2, 20)), "%.20q", response)
		}
	}
	assert.Equal(t, challenge.ErrWrong, challenge.MatchPoints("3 20", -5, image.Pt(2, 20)))
	assert.NoError(t, challenge.MatchPoints("300 20", math.MaxInt, image.Pt(2, 20)))
	assert.Equal(t, challenge.ErrWrong, challenge.MatchPoints("1 1", 5), "no points, no pass")
}

func TestMatchAngles(t *testing.T) {
	for want, responses := range map[error][]string{
		nil:                {"355 90", "5 80", "-15 100", "715 450"},
		challenge.ErrEmpty: {" "},
		challenge.ErrWrong: {"6 90", "344 90", "355 101", "90 355", "355", "355° 90°"},
	} {
		for _, response := range responses {
			assert.Equal(t, want, challenge.MatchAngles(response, 10, 355, 90), response)
		}
	}
}

func FuzzMatchPoints(f *testing.F) {
	f.Add("43 108")
	f.Add("-32768 +112")
	f.Fuzz(func(t *testing.T, response string) {
		if challenge.MatchPoints(response, 5, image.Pt(40, 112)) == nil {
			var x, y float64
			_, err := fmt.Sscan(strings.Join(strings.Fields(response), " "), &x, &y)
			assert.NoError(t, err)
			assert.LessOrEqual(t, math.Hypot(x-40, y-112), 5.0)
		}
	})
}
