//go:build !race

// The matcher runs on one goroutine, and the race detector makes it ten times slower.

package tiles

import "fmt"

func ExampleMeasure() {
	control, err := Measure(Control(), 20)
	if err != nil {
		panic(err)
	}
	fmt.Println("finds nine in ten of the control:", 10*control.Cells >= 9*control.Puzzles)
	// Output: finds nine in ten of the control: true
}
