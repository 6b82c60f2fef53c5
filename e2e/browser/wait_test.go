package browser

import (
	"testing"
	"time"
)

// patience is generous because it only bounds a test that is failing anyway.
const patience = 40 * time.Second

// poll returns a script's first value that is neither false nor null. It asks
// from outside the page, so it outlasts a navigation.
func poll(t testing.TB, try func(js string) (any, error), js string) any {
	t.Helper()
	for deadline := time.Now().Add(patience); ; time.Sleep(10 * time.Millisecond) {
		value, err := try(js)
		if err == nil && value != nil && value != false {
			return value
		}
		if time.Now().After(deadline) {
			page, _ := try("report()")
			t.Fatalf("never true: %s (error: %v; page: %v)", js, err, page)
		}
	}
}

// aim waits for a script to give the place to press.
func aim(t testing.TB, try func(js string) (any, error), js string) (x, y float64) {
	t.Helper()
	place := poll(t, try, js).(object)
	dawdle()
	return place["x"].(float64), place["y"].(float64)
}
