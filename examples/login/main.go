// Login guards a password login, and shows a challenge only when one is needed.
// Its one user is demo. Run it and follow what it prints.
//
//	go run ./examples/login
package main

import (
	"crypto/rand"
	"crypto/subtle"
	"errors"
	"flag"
	"fmt"
	"html/template"
	"log"
	"net"
	"net/http"
	"strings"
	"time"

	"github.com/captcha/captcha"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/login"
	"github.com/captcha/captcha/web"
)

const page = `<!doctype html>
<html lang="en"><meta name="viewport" content="width=device-width"><title>Log in</title>
<main><h1>Log in</h1>
<form method="post" action="/login">
  {{if .Wrong}}<p role="alert">The user name or the password is wrong.</p>{{end}}
  <p><label>User <input name="user" value="{{.User}}" autocomplete="username" required></label></p>
  <p><label>Password <input name="password" type="password" autocomplete="current-password" required></label></p>
  {{.Captcha}}
  <p><button>Log in</button></p>
</form></main>`

func main() {
	addr := flag.String("addr", "127.0.0.1:8080", "`address` to listen on")
	password := flag.String("password", "", "the password of demo (default: a random one)")
	flag.Parse()
	if *password == "" {
		*password = rand.Text()[:12]
	}
	listener := challenge.Must(net.Listen("tcp", *addr))
	log.Printf("listening on http://%s/", listener.Addr())
	fmt.Printf("User:     demo\nPassword: %s\n", *password)
	log.Fatal((&http.Server{Handler: newSite(*password), ReadTimeout: time.Minute}).Serve(listener))
}

// account is this application's rule for which names are the same.
func account(user string) string { return strings.ToLower(strings.TrimSpace(user)) }

func newSite(demoPassword string) http.Handler {
	guard := challenge.Must(captcha.New(nil))
	view := template.Must(template.New("").Parse(page))

	var logins *web.Login
	logins = challenge.Must(guard.Login(&web.LoginOptions{
		Policy: login.Options{Normalize: account},
		// A real site checks a slow hash here, and a dummy one for an unknown user.
		Password: func(_ *http.Request, user, password string) (bool, error) {
			return subtle.ConstantTimeCompare([]byte(password), []byte(demoPassword)) == 1 && account(user) == "demo", nil
		},
		Welcome: func(w http.ResponseWriter, _ *http.Request, user string) {
			_, _ = fmt.Fprintf(w, "Welcome, %s.\n", account(user))
		},
		Form: http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			_ = view.Execute(w, map[string]any{
				"User": r.PostFormValue("user"), "Wrong": errors.Is(web.Refusal(r), web.ErrPassword), "Captcha": logins.Widget(r, nil),
			})
		}),
	}))

	mux := http.NewServeMux()
	mux.Handle("/captcha/", guard)
	mux.Handle("/login", logins)
	mux.Handle("GET /{$}", logins)
	// Another site's page must not log a visitor in, or use up a known address's failures.
	return http.NewCrossOriginProtection().Handler(mux)
}
