package web_test

import (
	"errors"
	"html/template"
	"log"
	"net/http"

	"github.com/captcha/captcha/web"
)

// The program in examples/login is a whole site.
func ExampleHandler_Login() {
	var ( // what your site has already
		guard         *web.Handler
		mux           *http.ServeMux
		page          *template.Template // a form with the fields user and password, and {{.Captcha}}
		checkPassword func(r *http.Request, user, password string) (bool, error)
		startSession  func(w http.ResponseWriter, r *http.Request, user string)
	)
	var logins *web.Login
	form := http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		_ = page.Execute(w, map[string]any{"Wrong": errors.Is(web.Refusal(r), web.ErrPassword), "Captcha": logins.Widget(r, nil)})
	})
	logins, err := guard.Login(&web.LoginOptions{Password: checkPassword, Welcome: startSession, Form: form})
	if err != nil {
		log.Fatal(err)
	}
	mux.Handle("/login", logins)
}
