package pow_test

import (
	"context"
	"fmt"
	"log"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/pow"
	"github.com/captcha/captcha/vro"
)

func Example() {
	kind, err := pow.New(&pow.Options{Hashes: 50_000})
	if err != nil {
		log.Fatal(err)
	}
	manager, err := challenge.NewManager(&challenge.Options{Kinds: []challenge.Kind{kind}})
	if err != nil {
		log.Fatal(err)
	}
	ctx := context.Background()
	c, err := manager.Issue(ctx, challenge.Request{Scope: "signup"})
	if err != nil {
		log.Fatal(err)
	}

	proof, err := pow.Solve(ctx, c.Prompt.Work) // the client's part
	if err != nil {
		log.Fatal(err)
	}

	fmt.Println(manager.Verify(ctx, "signup", c.ID, proof))
	fmt.Println(manager.Verify(ctx, "signup", c.ID, proof))
	// Output:
	// <nil>
	// challenge: unknown or already used
}

// With a puzzle, each guess costs work too.
func ExampleOptions() {
	kind, err := pow.New(&pow.Options{Kind: challenge.Must(vro.New(nil)), Algorithm: pow.HashWX, Hashes: 100_000})
	if err != nil {
		log.Fatal(err)
	}
	prompt := kind.Generate(challenge.SeedOf("example")).Prompt()
	fmt.Println(kind.Name(), prompt.MediaType, prompt.Work.Algorithm)
	// Output: vro+pow image/png hashwx
}
