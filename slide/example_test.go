package slide_test

import (
	"fmt"
	"io"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/slide"
)

func Example() {
	kind, err := slide.New(nil)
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
	// Move the piece into the hole of the same shape.
	// 123 116 <nil>
}

func ExampleOptions() {
	// Backgrounds: os.DirFS("photos") would put your own photographs behind it.
	kind := challenge.Must(slide.New(&slide.Options{Width: 360, Scale: 2, Dark: true}))
	prompt := kind.Generate(challenge.SeedOf("example")).Prompt()
	fmt.Println(prompt.Input, prompt.Width)
	// Output: piece 360
}
