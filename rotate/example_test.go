package rotate_test

import (
	"fmt"
	"io"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/rotate"
)

func Example() {
	kind, err := rotate.New(nil)
	if err != nil {
		panic(err)
	}
	// On a site, a challenge.Manager picks the seed and lets it be used once.
	seed := challenge.SeedOf("example")
	puzzle := kind.Generate(seed)
	if err := puzzle.Render(io.Discard); err != nil { // a PNG
		panic(err)
	}
	fmt.Println(puzzle.Prompt().Instruction)
	fmt.Println(puzzle.Solution(), kind.Verify(seed, puzzle.Solution()))
	// Output:
	// Turn each disc until its object is upright.
	// 133 219 <nil>
}

func ExampleOptions() {
	// Backgrounds: os.DirFS("photos") would put your own photographs behind it.
	kind := challenge.Must(rotate.New(&rotate.Options{Tolerance: 10, Dark: true}))
	prompt := kind.Generate(challenge.SeedOf("example")).Prompt()
	fmt.Println(prompt.Input, len(prompt.Angles.Discs))
	// Output: angles 2
}
