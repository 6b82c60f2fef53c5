package audio_test

import (
	"bytes"
	"fmt"
	"log"

	"github.com/captcha/captcha/audio"
	"github.com/captcha/captcha/audio/de"
	"github.com/captcha/captcha/challenge"
)

func Example() {
	kind, err := audio.New(nil)
	if err != nil {
		log.Fatal(err)
	}
	seed := challenge.SeedOf("example")
	puzzle := kind.Generate(seed)
	var wav bytes.Buffer
	if err := puzzle.Render(&wav); err != nil {
		log.Fatal(err)
	}
	fmt.Println(puzzle.Prompt().Instruction)
	fmt.Println(puzzle.Prompt().MediaType, kind.Verify(seed, puzzle.Solution()))
	// Output:
	// Type the digits you hear (6 in all). Spoken language: English.
	// audio/wav <nil>
}

// Fewer digits and longer gaps are kinder to a slow typist.
func ExampleOptions() {
	kind, err := audio.New(&audio.Options{Length: 5, Interval: 2500, Voices: de.Voices(), Language: "en"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(kind.Generate(challenge.SeedOf("example")).Prompt().Instruction)
	// Output: Type the digits you hear (5 in all). Spoken language: German.
}
