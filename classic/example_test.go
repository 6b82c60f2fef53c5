package classic_test

import (
	"crypto/rand"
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

func ExampleDraw() {
	var seed challenge.Seed
	_, _ = rand.Read(seed[:])
	picture, err := classic.Draw(seed, "48213", &classic.Options{Width: 120, Height: 32, InkColors: []string{"#0a3d62", "#b71540"}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(picture.Solution(), picture.Image().Bounds().Size()) // picture.Render writes a PNG
	// Output: 48213 (120,32)
}

func ExampleOptions_colors() {
	_, err := classic.New(&classic.Options{InkColors: []string{"#0a3d62", "#b71540"}, BackgroundColor: "#fff3d6"})
	fmt.Println(err)
	_, err = classic.New(&classic.Options{InkColors: []string{"#999"}, Transparent: true})
	fmt.Println(err)
	// Output:
	// <nil>
	// classic: Options.InkColors: #999999 on #ffffff has a contrast of 2.84:1, and people need 3:1 to read it
}

func ExampleOptions_smallAndInGerman() {
	kind, err := classic.New(&classic.Options{
		Width: 120, Height: 32, MaxLength: 4, Alphabet: classic.BroadAlphabet,
		Difficulty: classic.Easy, Dots: challenge.Off, Language: "de",
	})
	if err != nil {
		log.Fatal(err)
	}
	prompt := kind.Generate(challenge.SeedOf("example")).Prompt()
	fmt.Println(prompt.Width, prompt.Height, prompt.Instruction)
	// Output: 120 32 Geben Sie die Zeichen aus dem Bild ein. Groß- und Kleinschreibung spielt keine Rolle.
}
