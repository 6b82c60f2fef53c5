package tgc_test

import (
	"fmt"
	"log"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/tgc"
)

func Example() {
	kind, err := tgc.New(nil)
	if err != nil {
		log.Fatal(err)
	}
	seed := challenge.SeedOf("k0") // a Manager or a terminal.Asker picks secret ones
	puzzle := kind.Generate(seed).(challenge.Paged)
	fmt.Println(puzzle.Prompt().Instruction)
	fmt.Println(len(puzzle.Screens()), puzzle.Solution(), kind.Verify(seed, "tkgx lbtf"))
	// Output:
	// Type the large letter on each screen. Upper or lower case.
	// 8 TKGXLBTF <nil>
}

func ExamplePaper() {
	options := tgc.Paper()
	options.Length = 4
	kind, err := tgc.New(options)
	if err != nil {
		log.Fatal(err)
	}
	prompt := kind.Generate(challenge.SeedOf("example")).Prompt()
	fmt.Printf("%d screens of %dx%d\n", prompt.Screens, prompt.Width, prompt.Height)
	// Output: 4 screens of 80x24
}
