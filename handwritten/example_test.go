package handwritten_test

import (
	"fmt"
	"log"
	"strings"
	"testing/fstest"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/handwritten"
)

func Example() {
	kind, err := handwritten.New(nil)
	if err != nil {
		log.Fatal(err)
	}
	seed := challenge.SeedOf("example")
	puzzle := kind.Generate(seed) // puzzle.Render writes the PNG
	fmt.Println(puzzle.Prompt().Instruction)

	word, number, _ := strings.Cut(puzzle.Solution(), " ")
	fmt.Println(word, number, kind.Verify(seed, number+word))
	// Output:
	// Type the word and the number, in either order. Letter case does not matter.
	// garland 4655 <nil>
}

func ExampleOptions_words() {
	// Any fs.FS will do, such as os.DirFS("words") or an embed.FS.
	words := fstest.MapFS{"es.txt": {Data: []byte("camino\nverano\nplaya\n")}}
	kind, err := handwritten.New(&handwritten.Options{Words: words, Language: "es"})
	if err != nil {
		log.Fatal(err)
	}
	puzzle := kind.Generate(challenge.SeedOf("example"))
	fmt.Println(puzzle.Prompt().Instruction)
	fmt.Println(puzzle.Solution())
	// Output:
	// Escribe la palabra y el número, en cualquier orden. Valen mayúsculas o minúsculas.
	// playa 4655
}
