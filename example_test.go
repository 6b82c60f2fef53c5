package captcha_test

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"
	"net/netip"

	"github.com/captcha/captcha"
	"github.com/captcha/captcha/audio"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/classic"
	"github.com/captcha/captcha/vro"
	"github.com/captcha/captcha/web"
)

func ExampleNew() {
	guard, err := captcha.New(nil)
	if err != nil {
		log.Fatal(err)
	}
	signup := http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { _, _ = fmt.Fprintln(w, "Welcome!") })
	mux := http.NewServeMux()
	mux.Handle("/captcha/", guard)
	mux.Handle("POST /signup", guard.Protect("signup", nil)(signup))
	// The form holds guard.Widget(r, "signup", nil). A request from anywhere else is refused:

	reply := httptest.NewRecorder()
	mux.ServeHTTP(reply, httptest.NewRequest("POST", "/signup", nil))
	fmt.Println(reply.Code)
	// Output: 403
}

// Behind a proxy on the same machine, with a puzzle from the fourth challenge of an hour.
func ExampleNew_options() {
	guard := challenge.Must(captcha.New(&captcha.Options{
		TrustedProxies: []netip.Prefix{netip.MustParsePrefix("127.0.0.1/32")},
		Puzzles:        []challenge.Kind{challenge.Must(vro.New(nil)), challenge.Must(audio.New(nil))},
		Steps:          []web.Step{{Challenges: 3, Units: 1}, {Units: 8, Puzzle: true}},
	}))
	fmt.Println(guard.Manager().Kinds("signup"))
	// Output: [pow vro+pow audio+pow vro audio]
}

// Without HTTP, call a manager yourself.
func Example() {
	kind, err := classic.New(nil)
	if err != nil {
		log.Fatal(err)
	}
	manager, err := challenge.NewManager(&challenge.Options{Kinds: []challenge.Kind{kind}})
	if err != nil {
		log.Fatal(err)
	}
	ctx := context.Background()

	// Send the client c and the picture.
	c, err := manager.Issue(ctx, challenge.Request{Scope: "signup"})
	if err != nil {
		log.Fatal(err)
	}
	var picture bytes.Buffer
	if err := manager.Render(ctx, c.ID, &picture); err != nil {
		log.Fatal(err)
	}
	fmt.Println(c.Prompt.MediaType, c.Prompt.Instruction)

	// It sends back the id and a response. Only nil is a pass.
	fmt.Println(manager.Verify(ctx, "signup", c.ID, "a guess!"))
	// Output:
	// image/png Type the characters in the picture. Letter case does not matter.
	// challenge: wrong answer
}
