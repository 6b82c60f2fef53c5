package challenge

// Look is how a screen wants a picture. The zero value is the kind's own look.
type Look struct {
	// Dark asks for light ink on a dark ground. A kind that is set to be dark stays so.
	Dark bool
	// Scale asks for that many pixels to a CSS pixel. A kind never goes below its
	// own scale or above its limits, so any value is safe to pass on from a client.
	Scale int
}

// Adaptable is a [Puzzle] whose picture can suit the screen that shows it.
type Adaptable interface {
	Puzzle
	// Adapt returns the same puzzle, with the same prompt and solution, drawn for
	// that screen. It is cheap and draws nothing. Every look has the same shapes
	// and noise in the same places, so fetching several gives a bot no second try.
	Adapt(Look) Puzzle
}
