package browser

import (
	"fmt"
	"strings"
	"testing"
	"time"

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

// await polls from outside the page, so it outlasts a navigation.
func (r remote) await(condition string) {
	r.t.Helper()
	var err error
	for deadline := time.Now().Add(patience); time.Now().Before(deadline); time.Sleep(10 * time.Millisecond) {
		var met any
		if met, err = r.driver.try("Boolean(" + condition + ")"); met == true {
			return
		}
	}
	r.t.Fatalf("never true: %s (error: %v; events: %v)", condition, err, r.eval("window.events"))
}

// click is a real click of the mouse, which needs the element to be uncovered.
// In the selector, " >> " steps into a shadow root.
func (r remote) click(selector string) {
	r.t.Helper()
	find := fmt.Sprintf("middleOf(%q)", selector)
	r.await(find)
	middle := r.eval(find).(object)
	r.driver.perform("pointer", []object{
		{"type": "pointerMove", "x": int(middle["x"].(float64)), "y": int(middle["y"].(float64))},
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
