// Package option fills in defaults and checks ranges, so that every constructor
// refuses a bad option in the same words and by its name.
package option

import (
	"fmt"
	"reflect"
	"strings"
	"time"
)

// Limits that hold for every kind.
const (
	MaxSide   = 2048 // of a picture, in pixels
	MaxAnswer = 32   // characters
	maxScale  = 4
)

// Checker keeps the first fault found. A number that is refused takes its
// default, so later checks can go on using it.
type Checker struct {
	pkg string
	err error
}

// NewChecker returns a checker whose errors start with a package's name.
func NewChecker(pkg string) *Checker { return &Checker{pkg: pkg} }

// Resolve is how every constructor starts. It copies the caller's options, which
// may be nil, and has resolve fill in the copy's defaults and check it.
func Resolve[O any](pkg string, given *O, resolve func(*O, *Checker)) (*O, *Checker) {
	options, check := new(O), NewChecker(pkg)
	if given != nil {
		*options = *given
	}
	resolve(options, check)
	return options, check
}

// Err returns the first fault, or nil.
func (c *Checker) Err() error { return c.err }

// Fail records err, if it is not nil, as the fault of a field.
func (c *Checker) Fail(field string, err error) {
	if c.err == nil && err != nil {
		c.err = &Error{Package: c.pkg, Field: field, Err: err}
	}
}

// Failf is Fail with a formatted message.
func (c *Checker) Failf(field, format string, args ...any) {
	c.Fail(field, fmt.Errorf(format, args...))
}

// Int replaces zero by the default and refuses a value outside low to high.
func (c *Checker) Int(field string, v *int, def, low, high int) {
	inRange(c, field, v, def, low, high)
}

// Duration is Int for lengths of time.
func (c *Checker) Duration(field string, v *time.Duration, def, low, high time.Duration) {
	inRange(c, field, v, def, low, high)
}

func inRange[T int | time.Duration](c *Checker, field string, v *T, def, low, high T) {
	if *v != 0 && (*v < low || *v > high) {
		c.Failf(field, "%v is outside %v to %v", *v, low, high)
		*v = 0
	}
	if *v == 0 {
		*v = def
	}
}

// Amount is Int for something that can be turned off: -1 becomes 0.
func (c *Checker) Amount(field string, v *int, def, high int) {
	switch {
	case *v == -1:
		*v = 0
	case *v < 0 || *v > high:
		c.Failf(field, "%d is outside 1 to %d, and is not -1 for none", *v, high)
		*v = def
	case *v == 0:
		*v = def
	}
}

// Span checks the pair of fields Min<name> and Max<name>. If only one is set,
// the other's default gives way to it.
func (c *Checker) Span(name string, from, to *int, defFrom, defTo, low, high int) {
	if *to >= low && *to != 0 {
		defFrom = min(defFrom, *to)
	}
	c.Int("Min"+name, from, defFrom, low, high)
	c.Int("Max"+name, to, max(defTo, *from), low, high)
	if *from > *to {
		c.Failf("Min"+name, "%d is above Max%s, %d", *from, name, *to)
		*from = *to
	}
}

// Scale checks the field Scale, 1 to 4, against the limit on a picture's side.
func (c *Checker) Scale(scale *int, width, height int) {
	c.Int("Scale", scale, 1, 1, maxScale)
	if side := *scale * max(width, height); side > MaxSide {
		c.Failf("Scale", "it makes a side of %d px and the limit is %d", side, MaxSide)
		*scale = 1
	}
}

// MaxScale returns the greatest scale that [Checker.Scale] accepts for a picture.
func MaxScale(width, height int) int { return min(maxScale, MaxSide/max(width, height)) }

// Name checks the field Name.
func (c *Checker) Name(name *string, def string) {
	if *name == "" {
		*name = def
	}
	c.Fail("Name", CheckName(*name))
}

// CheckName refuses a kind's name that would need escaping in a URL or a label.
func CheckName(name string) error {
	const allowed = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.+"
	if name == "" || len(name) > 64 || strings.Trim(name, allowed) != "" {
		return fmt.Errorf("the name %.70q is not 1 to 64 ASCII letters, digits or any of -_.+", name)
	}
	return nil
}

// Lowered returns one of a few named values as its constant spells it.
func Lowered[T ~string](name T) T { return T(strings.ToLower(strings.TrimSpace(string(name)))) }

// IsNil also reports a nil pointer inside an interface, as an unchecked New leaves.
func IsNil(v any) bool {
	value := reflect.ValueOf(v)
	return !value.IsValid() || value.Kind() == reflect.Pointer && value.IsNil()
}
