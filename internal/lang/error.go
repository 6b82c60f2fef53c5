package lang

import (
	"fmt"
	"strings"
)

// UnknownError is a default language that a catalog has no wording for.
type UnknownError struct {
	Tag   string
	Known []string
}

func (e *UnknownError) Error() string { return e.WithoutHint() + ", or add it in Messages" }

// WithoutHint is the message for a user who cannot set the option Messages.
func (e *UnknownError) WithoutHint() string {
	return fmt.Sprintf("no wording for %.40q: choose from %s", e.Tag, strings.Join(e.Known, ", "))
}
