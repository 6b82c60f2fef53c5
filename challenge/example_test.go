package challenge_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/classic"
	"github.com/captcha/captcha/vro"
)

func newManager(observer func(challenge.Event)) *challenge.Manager {
	kind, err := vro.New(nil)
	if err != nil {
		log.Fatal(err)
	}
	manager, err := challenge.NewManager(&challenge.Options{Kinds: []challenge.Kind{kind}, Observer: observer})
	if err != nil {
		log.Fatal(err)
	}
	return manager
}

// solve stands in for a person.
func solve(manager *challenge.Manager, id string) string {
	puzzle, err := manager.Puzzle(context.Background(), id)
	if err != nil {
		log.Fatal(err)
	}
	return puzzle.Solution()
}

func Example() {
	ctx, manager := context.Background(), newManager(nil)
	c, err := manager.Issue(ctx, challenge.Request{Scope: "login"})
	if err != nil {
		log.Fatal(err)
	}
	var picture bytes.Buffer
	if err := manager.Render(ctx, c.ID, &picture); err != nil {
		log.Fatal(err)
	}

	response := solve(manager, c.ID)
	fmt.Println(manager.Verify(ctx, "login", c.ID, response))
	fmt.Println(manager.Verify(ctx, "login", c.ID, response))
	// Output:
	// <nil>
	// challenge: unknown or already used
}

func ExampleManager_Answer() {
	ctx, manager := context.Background(), newManager(nil)
	c, _ := manager.Issue(ctx, challenge.Request{Scope: "signup"})

	result, err := manager.Answer(ctx, c.ID, "a guess", "")
	fmt.Println(errors.Is(err, challenge.ErrWrong), result.Next.AttemptsLeft)

	result, _ = manager.Answer(ctx, result.Next.ID, solve(manager, result.Next.ID), "")

	// Later, in the form's handler:
	pass, err := manager.Redeem(ctx, "signup", result.Token)
	fmt.Println(pass.Kind, err)
	// Output:
	// true 3
	// vro <nil>
}

// An observer's counts give the rates that the vro scheme is judged by.
func ExampleEvent() {
	counts := map[challenge.EventType]float64{} // use atomic counters in a server
	ctx, manager := context.Background(), newManager(func(e challenge.Event) { counts[e.Type]++ })
	var ids []string
	for range 4 {
		c, _ := manager.Issue(ctx, challenge.Request{})
		ids = append(ids, c.ID)
	}
	_ = manager.Verify(ctx, "", ids[0], solve(manager, ids[0]))
	_ = manager.Verify(ctx, "", ids[1], "a guess")

	issued, passed := counts[challenge.EventIssued], counts[challenge.EventPassed]
	answered := passed + counts[challenge.EventWrong]
	fmt.Println("accuracy", passed/issued, "coverage", answered/issued, "precision", passed/answered)
	// Output: accuracy 0.25 coverage 0.5 precision 0.5
}

func ExampleMatcher() {
	fmt.Println(challenge.Matcher{}.Normalize(" ａＢ ۴k "))
	// Output: ab4k
}

func ExampleMust() {
	plain := challenge.Must(classic.New(&classic.Options{Lines: challenge.Off, Dots: challenge.Off}))
	fmt.Println(plain.Name())
	// Output: classic
}
