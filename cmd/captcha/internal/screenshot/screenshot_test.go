package screenshot_test

import (
	"fmt"
	"image"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/captcha/captcha/cmd/captcha/internal/screenshot"
)

func ExampleScreens() {
	fmt.Println(screenshot.Screens([]string{"# \n #\n", "##\n  \n", "  \n##\n"}, 2).Bounds())
	// Output: (0,0)-(70,98)
}

func TestInkStaysInItsCell(t *testing.T) {
	picture := screenshot.Screen("   \n  #\n")
	var ink image.Rectangle
	for y := range picture.Rect.Dy() {
		for x := range picture.Rect.Dx() {
			if picture.GrayAt(x, y).Y > 0x80 {
				ink = ink.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	assert.False(t, ink.Empty())
	assert.True(t, ink.In(image.Rect(20, 20, 20+screenshot.CellWidth, 20+screenshot.CellHeight)), ink)
}
