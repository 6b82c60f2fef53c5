package challenge

import (
	"image"
	"io"
)

// Generator makes puzzles. It is safe for concurrent use.
type Generator interface {
	// Name identifies the kind to clients and in stored records: 1 to 64 ASCII
	// letters, digits or any of "-_.+".
	Name() string
	// Generate decides the answer for a seed. It is cheap and draws nothing.
	Generate(Seed) Puzzle
}

// Verifier judges responses. It is safe for concurrent use.
type Verifier interface {
	// Verify returns nil, [ErrWrong] or [ErrEmpty], comparing in constant time.
	// It keeps no state: single use and expiry are the work of a [Manager].
	Verify(seed Seed, response string) error
}

// Kind is one type of challenge. Package captchatest checks a kind of your own.
type Kind interface {
	Generator
	Verifier
}

// Labeled is a [Kind] that says what to call it where a person chooses among kinds.
type Labeled interface {
	Kind
	// Label returns a word or two in the language of a BCP 47 tag, such as
	// "Distorted text". With "" the front end falls back on the kind's name.
	Label(language string) string
}

// Scalable is a [Kind] with a proof of work whose amount a [Price] can multiply.
type Scalable interface {
	Kind
	// Scaled returns the kind with units times its work, for units of 1 or more.
	// It is cheap, and the result has the same name.
	Scaled(units int) Kind
}

// Tolerant is a [Kind] that passes responses near its solution, as one must that
// is answered with a finger. It shows package captchatest where its limits lie.
type Tolerant interface {
	Kind
	// Borderline returns responses to a seed's puzzle that differ from the solution
	// and pass, and responses that only just fail. With neither, the kind is
	// checked as if it lacked this method. Never send them to a client.
	Borderline(Seed) (near, wrong []string)
}

// Puzzle is one challenge of a kind. It is safe for concurrent use.
type Puzzle interface {
	// Prompt returns all that a client may see beside the media.
	Prompt() Prompt
	// Solution returns a response that passes. Never send it to a client.
	Solution() string
	// Render writes the media, the same bytes on every call.
	Render(w io.Writer) error
}

// Picture is a [Puzzle] whose media is an image.
type Picture interface {
	Puzzle
	// Image draws the pixels that Render encodes. The caller owns the result.
	Image() image.Image
}

// Paged is a [Puzzle] whose media is screens of text, parted by form feeds.
type Paged interface {
	Puzzle
	// Screens returns the screens one by one. Every line ends in a newline.
	Screens() []string
}

// Localized is a [Puzzle] that can word its prompt in several languages.
type Localized interface {
	Puzzle
	// PromptIn is Prompt in the language of a BCP 47 tag, or of the first known
	// tag in a comma-separated list. Without a match it equals Prompt.
	PromptIn(language string) Prompt
}
