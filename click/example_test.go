package click_test

import (
	"fmt"
	"io"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/click"
)

func Example() {
	kind, err := click.New(nil)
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
	// Find the objects from the top row in the picture, and select them in that order.
	// 174 190 36 267 169 127 60 137 <nil>
}

func ExampleOptions() {
	// Backgrounds: os.DirFS("photos") would put your own photographs behind it.
	kind := challenge.Must(click.New(&click.Options{Count: 3, Tolerance: 20, Dark: true}))
	prompt := kind.Generate(challenge.SeedOf("example")).Prompt()
	fmt.Println(prompt.Input, prompt.Points.Count)
	// Output: points 3
}
