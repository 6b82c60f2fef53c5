package classic_test

import (
	"fmt"
	"log"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/classic"
)

func Example() {
	for _, source := range []classic.Source{classic.Random, classic.Digits, classic.Sum} {
		kind, err := classic.New(&classic.Options{Source: source})
		if err != nil {
			log.Fatal(err)
		}
		puzzle := kind.Generate(challenge.SeedOf("example"))
		fmt.Println(puzzle.Prompt().Instruction, puzzle.Solution())
	}
	// Output:
	// Type the characters in the picture. Letter case does not matter. WP86dP
	// Type the digits in the picture. 636550
	// Add the two numbers in the picture and type the result. 48
}
