package userfile

import (
	"fmt"
	"strings"
)

// UnreadError is a file in a well-known format that we do not read.
type UnreadError struct {
	File   string
	Format string // with its article: "a HEIC picture"
	Advice string // what to save it as
}

// Detail is the error without the file's name.
func (e *UnreadError) Detail() string {
	return strings.TrimSuffix(fmt.Sprintf("it is %s, which is not read here; %s", e.Format, e.Advice), "; ")
}

func (e *UnreadError) Error() string { return fmt.Sprintf("%q: %s", e.File, e.Detail()) }

// Faults gathers what is wrong with a set of files, so that one run shows it all.
type Faults []error

// Add keeps err unless it is nil.
func (f *Faults) Add(err error) {
	if err != nil {
		*f = append(*f, err)
	}
}

// Err returns nil, the one fault, or an error with a line for each.
func (f Faults) Err() error {
	switch len(f) {
	case 0:
		return nil
	case 1:
		return f[0]
	}
	return faultList(f)
}

type faultList []error

func (f faultList) Unwrap() []error { return f }

func (f faultList) Error() string {
	const mostShown = 100 // a wrong folder can hold thousands
	var text strings.Builder
	fmt.Fprintf(&text, "%d faults:", len(f))
	for _, err := range f[:min(len(f), mostShown)] {
		fmt.Fprintf(&text, "\n  %v", err)
	}
	if len(f) > mostShown {
		fmt.Fprintf(&text, "\n  and %d more", len(f)-mostShown)
	}
	return text.String()
}
