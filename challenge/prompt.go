package challenge

// Prompt tells a client how to show a puzzle and collect the response. It gives
// away nothing of the answer that a person is not meant to see.
type Prompt struct {
	// Instruction is plain text that tells a person what to do.
	Instruction string `json:"instruction"`
	// Language is the BCP 47 tag of Instruction.
	Language string `json:"language,omitempty"`
	// MediaType is the MIME type of what [Puzzle.Render] writes.
	MediaType string `json:"media_type"`
	// Width and Height are the size to show the media at: CSS pixels for a
	// picture (a scaled one holds more), columns and rows for a screen of text.
	Width  int `json:"width,omitempty"`
	Height int `json:"height,omitempty"`
	// Screens is the number of screens in text media.
	Screens int `json:"screens,omitempty"`
	// Input is the form that the response takes.
	Input Input `json:"input"`
	// Grid is set when Input is [InputGrid].
	Grid *Grid `json:"grid,omitempty"`
	// Points is set when Input is [InputPoints].
	Points *Points `json:"points,omitempty"`
	// Piece is set when Input is [InputPiece].
	Piece *Piece `json:"piece,omitempty"`
	// Angles is set when Input is [InputAngles].
	Angles *Angles `json:"angles,omitempty"`
	// Work is set when the client must compute a proof of work.
	Work *Work `json:"work,omitempty"`
}

// Input is the form of a response. A client must refuse one that it does not
// know: a text box in its place would ask for what nobody can type.
type Input string

// The forms of input.
const (
	InputText   Input = "text"   // typed characters
	InputDigits Input = "digits" // typed digits: offer a number pad
	InputGrid   Input = "grid"   // a cell and its labels: see [Grid]
	InputNone   Input = "none"   // nothing from a person: see [Work]
	InputPoints Input = "points" // places in the picture, in order: see [Points]
	InputPiece  Input = "piece"  // the place for a part of the picture: see [Piece]
	InputAngles Input = "angles" // a turn for each disc in the picture: see [Angles]
)

// Grid is the geometry of a picture made of cells with labels around them. The
// response is the number of a cell, counted from 1, a space, and then the
// characters in that cell's labels: "5 K7QA".
type Grid struct {
	// Columns is the number of cells in a row.
	Columns int `json:"columns"`
	// Cells run left to right, then top to bottom.
	Cells []Cell `json:"cells"`
	// Choices holds the characters that a label may show.
	Choices string `json:"choices"`
}

// Cell is one choice in a [Grid].
type Cell struct {
	// Box is where the cell is.
	Box Box `json:"box"`
	// Labels are where its characters are: top, bottom, left, right.
	Labels [4]Box `json:"labels"`
}

// Box is a rectangle in the units of [Prompt.Width], from the top left corner.
type Box struct {
	X      int `json:"x"`
	Y      int `json:"y"`
	Width  int `json:"width"`
	Height int `json:"height"`
}

// Work is a proof of work. For the target at index i, the client finds the
// number n, 0 <= n < Bound, whose hash is the target.
//
// With no Algorithm, that hash is the SHA-256 of these 25 bytes: the byte 16
// (the salt's length), the salt, then i and n as big-endian 32-bit integers.
//
// With "hashwx", it is the HashWX hash of the nonce n, as a number of 16
// hexadecimal digits. The function's seed is the SHA-256 of these 24 bytes: the
// salt, then i and n/65536 as big-endian 32-bit integers.
//
// The proof is the numbers in decimal, joined by commas. With [InputNone] it is
// the whole response. Otherwise a colon and the person's answer follow it:
// "80213,517:K7QA2".
type Work struct {
	// Algorithm is "hashwx", or empty for SHA-256. A client must refuse one that
	// it does not know.
	Algorithm string `json:"algorithm,omitempty"`
	// Salt is 16 bytes in hexadecimal.
	Salt string `json:"salt"`
	// Targets are hashes in hexadecimal.
	Targets []string `json:"targets"`
	// Bound is the most hashes that one target takes.
	Bound int `json:"bound"`
}

// Messages override or add to a kind's wording: by BCP 47 tag, then by the keys
// that the kind documents.
//
//	challenge.Messages{"nl": {"instruction": "Typ de tekens."}}
type Messages map[string]map[string]string
