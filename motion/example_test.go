package motion_test

import (
	"bytes"
	"fmt"
	"image/gif"
	"log"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/motion"
)

func Example() {
	kind, err := motion.New(nil)
	if err != nil {
		log.Fatal(err)
	}
	seed := challenge.SeedOf("example")
	puzzle := kind.Generate(seed)
	fmt.Println(puzzle.Prompt().Instruction)
	fmt.Println(puzzle.Solution(), kind.Verify(seed, puzzle.Solution()))

	var file bytes.Buffer
	if err := puzzle.Render(&file); err != nil {
		log.Fatal(err)
	}
	loop, err := gif.DecodeAll(&file)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(loop.Image), "frames")
	// Output:
	// Type the characters that appear in the moving dots. Letter case does not matter.
	// UNXRT <nil>
	// 26 frames
}

// Larger specks make a larger picture, which is easier on a big screen.
func ExampleOptions() {
	kind, err := motion.New(&motion.Options{Cell: 3, MaxLength: 4, Dark: true})
	if err != nil {
		log.Fatal(err)
	}
	prompt := kind.Generate(challenge.SeedOf("example")).Prompt()
	fmt.Println(prompt.MediaType, prompt.Width, prompt.Height)
	// Output: image/gif 324 120
}
