package ink

import (
	"fmt"
	"image"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func shapeOf(w, h int, inside func(x, y int) bool) *Plane {
	return planeOf(w, h, func(x, y int) uint8 {
		if inside(x, y) {
			return 255
		}
		return 0
	})
}

func Example() {
	cross := LiftSample(shapeOf(80, 80, func(x, y int) bool {
		return min(abs(x-40), abs(y-40)) < 3 && max(abs(x-40), abs(y-40)) < 30
	}))
	fmt.Println(len(cross.Trace(cross.Marks()).Strokes), "arms")
	// Output: 4 arms
}

func TestRingTracesToOneLoop(t *testing.T) {
	for _, pen := range []int{2, 6, 16} {
		ring := shapeOf(120, 120, func(x, y int) bool { return 2*abs(Sqrt((x-60)*(x-60)+(y-60)*(y-60))-40) <= pen })
		tracing := ring.Trace(ring.Marks())
		require.Len(t, tracing.Strokes, 1, pen)
		loop := tracing.Strokes[0]
		assert.Equal(t, loop[0], loop[len(loop)-1])
		assert.InDelta(t, 20, len(loop), 14)
		assert.False(t, tracing.Blotted)
	}
}

func TestFilledLoopIsABlot(t *testing.T) {
	p := shapeOf(100, 100, func(x, y int) bool { return (x-50)*(x-50)+(y-70)*(y-70) < 400 || abs(x-32) < 3 && y > 5 && y < 80 })
	assert.True(t, p.Trace(p.Marks()).Blotted)
}

func TestRulesGoAndCrossingStrokesStay(t *testing.T) {
	page, _ := LiftPage(shapeOf(600, 200, func(x, y int) bool {
		sag := (x - 300) * (x - 300) / 15000
		return (y+sag)%60/2 == 20 || x/2 == 10 || x%50 < 4 && x > 40 && y > 80 && y < 115
	}))
	var strokes []image.Point
	for _, mark := range page.Marks() {
		if mark.Extent() > 12 {
			strokes = append(strokes, mark.Box.Size())
		}
	}
	require.Len(t, strokes, 11)
	for _, size := range strokes {
		assert.InDelta(t, 34, size.Y, 2)
		assert.Less(t, size.X, 8)
	}
}

func TestRuleThroughASampleGoesButABarStays(t *testing.T) {
	cross := func(top int) image.Point {
		return Bounds(LiftSample(shapeOf(100, 100, func(x, y int) bool { return y/2 == 30 || x/4 == 12 && y >= top && y < 100-top })).Marks()).Size()
	}
	assert.Equal(t, image.Pt(4, 60), cross(20))
	assert.Equal(t, image.Pt(100, 100), cross(0))
}

func TestSqrt(t *testing.T) {
	for n := range 5000 {
		root := Sqrt(n)
		require.True(t, root*root <= n && n < (root+1)*(root+1), n)
	}
}

func TestAnEWithALooseBarIsNoBox(t *testing.T) {
	e := shapeOf(80, 100, func(x, y int) bool {
		return x/4 == 3 && y >= 12 && y < 88 || x >= 12 && x < 68 && (y/4 == 3 || y/4 == 21) || y/4 == 12 && x > 20 && x < 56
	})
	assert.Len(t, Unboxed(e).Marks(), 2)
}
