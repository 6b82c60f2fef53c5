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
