package browser

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// remote acts as a person in a browser that speaks a kind of WebDriver.
type remote struct {
	t      testing.TB
	driver interface {
		try(js string) (any, error)
		perform(device string, actions []object)
	}
}

// eval runs a script and awaits its value, which has the types that encoding/json gives.
func (r remote) eval(js string) any {
	r.t.Helper()
	value, err := r.driver.try(js)
	require.NoError(r.t, err)
	return value
}

func (r remote) await(condition string) {
	r.t.Helper()
	poll(r.t, r.driver.try, "Boolean("+condition+")")
}

// click is a real click of the mouse, which needs the element to be uncovered.
// In the selector, " >> " steps into a shadow root.
func (r remote) click(selector string) {
	r.t.Helper()
	x, y := aim(r.t, r.driver.try, fmt.Sprintf("steadyMiddleOf(%q)", selector))
	r.driver.perform("pointer", []object{
		{"type": "pointerMove", "x": int(x), "y": int(y)},
		{"type": "pointerDown", "button": 0},
		{"type": "pointerUp", "button": 0},
	})
}

// press types on the keyboard. "\t", "\r" or "\n", and "\b" are Tab, Enter and Backspace.
func (r remote) press(text string) {
	r.t.Helper()
	var actions []object
	for _, key := range strings.NewReplacer("\b", "\ue003", "\t", "\ue004", "\r", "\ue006", "\n", "\ue006").Replace(text) {
		actions = append(actions, object{"type": "keyDown", "value": string(key)}, object{"type": "keyUp", "value": string(key)})
	}
	r.driver.perform("key", actions)
}
