package option

import (
	"cmp"
	"fmt"
)

// Error is an option that a constructor refused. Package challenge exports it as OptionError.
type Error struct {
	// Package is the name of the constructor's package, such as "web".
	Package string
	// Field is the path to the option within its struct, such as "Price.Steps".
	Field string
	// Err is the reason.
	Err error

	structName string // if it is not Options
}

// NewError returns the error for a field of a struct that is not named Options.
func NewError(pkg, structName, field string, err error) *Error {
	return &Error{Package: pkg, Field: field, Err: err, structName: structName}
}

func (e *Error) Error() string {
	return fmt.Sprintf("%s: %s.%s: %v", e.Package, cmp.Or(e.structName, "Options"), e.Field, e.Err)
}

// Unwrap returns the reason.
func (e *Error) Unwrap() error { return e.Err }
