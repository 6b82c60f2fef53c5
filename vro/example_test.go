package vro_test

import (
	"fmt"
	"log"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/vro"
)

func Example() {
	kind, err := vro.New(nil)
	if err != nil {
		log.Fatal(err)
	}
	seed := challenge.SeedOf("example")
	puzzle := kind.Generate(seed)
	fmt.Println(puzzle.Prompt().Instruction)
	fmt.Println(puzzle.Solution(), kind.Verify(seed, puzzle.Solution()))
	fmt.Println(len(vro.Segment(puzzle.(challenge.Picture).Image())), "characters")
	// Output:
	// Type the large characters in the order of the numbers under them, lowest number first. Letter case does not matter.
	// y44PmaH <nil>
	// 7 characters
}

func ExampleOptions() {
	kind, err := vro.New(&vro.Options{MinLength: 4, MaxLength: 5, Descending: true, MixColors: true, Dark: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(kind.Generate(challenge.SeedOf("example")).Prompt().Instruction)
	// Output: Type the large characters in the order of the numbers under them, highest number first. Letter case does not matter.
}
