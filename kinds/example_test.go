package kinds_test

import (
	"fmt"
	"io"
	"log"
	"strconv"
	"strings"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/kinds"
)

func Example() {
	kind, err := kinds.Builtin().New("vro", `{"dark": true, "pow": {"hashes": 1000}}`)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(kind.Name())
	// Output: vro+pow
}

// A kind of your own takes its options from JSON as the built-in ones do.
func ExampleRegistry_With() {
	registry, err := kinds.Builtin().With(kinds.Define("tally", "strokes to count", newTally))
	if err != nil {
		log.Fatal(err)
	}
	kind, err := registry.New("tally", `{"most_strokes": 20, "pow": true}`)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(kind.Name(), "is shown as", kind.(challenge.Labeled).Label("en"))

	_, err = registry.New("tally", `{"strokes": 20}`)
	fmt.Println(err)
	// Output:
	// tally+pow is shown as Counting
	// tally: unknown option "strokes"; the options are most_strokes
}

type tallyOptions struct{ MostStrokes int }

type tally struct{ most int }

func newTally(o *tallyOptions) (tally, error) { return tally{max(o.MostStrokes, 15)}, nil }

func (tally) Name() string        { return "tally" }
func (tally) Label(string) string { return "Counting" }

func (t tally) Generate(seed challenge.Seed) challenge.Puzzle {
	return strokes(10 + seed.Rand("answer").IntN(t.most-9))
}

func (t tally) Verify(seed challenge.Seed, response string) error {
	return challenge.Matcher{}.Match(response, t.Generate(seed).Solution())
}

type strokes int

func (s strokes) Solution() string { return strconv.Itoa(int(s)) }

func (strokes) Prompt() challenge.Prompt {
	return challenge.Prompt{Instruction: "How many strokes?", MediaType: "text/plain", Input: challenge.InputDigits}
}

func (s strokes) Render(w io.Writer) error {
	_, err := fmt.Fprintln(w, strings.Repeat("| ", int(s)))
	return err
}
