package challenge_test

import (
	"fmt"
	"log"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/classic"
)

func ExampleDataURI() {
	kind, err := classic.New(nil)
	if err != nil {
		log.Fatal(err)
	}
	uri, err := challenge.DataURI(kind.Generate(challenge.SeedOf("example")))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.32s...\n", uri)
	// Output: data:image/png;base64,iVBORw0KGg...
}
