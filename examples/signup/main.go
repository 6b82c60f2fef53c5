// Signup is a sign-up form that tells the price what the site knows: who is signed
// in, and how each sign-up turned out.
package main

import (
	"errors"
	"flag"
	"html/template"
	"log"
	"net"
	"net/http"
	"time"

	"github.com/captcha/captcha"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/web"
)

const pages = `
{{define "head"}}<!doctype html>
<html lang="en"><meta name="viewport" content="width=device-width"><title>Sign up</title>{{end}}

{{define "form"}}{{template "head"}}
<form method="post">
  <p><label>Name <input name="name" value="{{.Name}}" maxlength="100"></label></p>
  {{.Captcha}}
  <p><button>Sign up</button></p>
</form>{{end}}

{{define "welcome"}}{{template "head"}}
<p>Welcome, {{.}}. On a real site, a link in an email would confirm you, and a moderator would spot spam.</p>
<form method="post" action="/outcome">
  <button name="outcome" value="good">Confirm my email</button>
  <button name="outcome" value="abuse">Mark me as spam</button>
</form>{{end}}`

func newGuard(members *members) *web.Handler {
	// A confirmed member is counted by name, wherever they are, and a flood hardly touches them.
	return challenge.Must(captcha.New(&captcha.Options{Web: web.Options{Price: &web.Price{Account: members.confirmedName}}}))
}

func routes(guard *web.Handler, members *members) http.Handler {
	view := template.Must(template.New("").Parse(pages))
	form := http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Cache-Control", "no-store")
		_ = view.ExecuteTemplate(w, "form", map[string]any{"Name": r.FormValue("name"), "Captcha": guard.Widget(r, "signup", nil)})
	})
	signup := http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		pass, _ := web.Passed(r)
		if err := members.add(w, r.FormValue("name"), pass.Reference); err != nil { // keep the reference in the member's row
			http.Error(w, err.Error(), http.StatusConflict)
			return
		}
		_ = view.ExecuteTemplate(w, "welcome", r.FormValue("name"))
	})
	outcome := http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		outcome := web.Outcome(r.FormValue("outcome"))
		switch err := guard.Report(r.Context(), members.of(r).reference, outcome); {
		case errors.Is(err, challenge.ErrStore):
			http.Error(w, "Please try again.", http.StatusServiceUnavailable)
		case err != nil:
			http.Error(w, err.Error(), http.StatusBadRequest)
		default:
			members.setConfirmed(r, outcome == web.Good)
			http.Redirect(w, r, "/", http.StatusSeeOther)
		}
	})

	mux := http.NewServeMux()
	mux.Handle("/captcha/", guard)
	mux.Handle("GET /{$}", form)
	mux.Handle("POST /{$}", guard.Protect("signup", form)(signup))
	mux.Handle("POST /outcome", outcome)
	return mux
}

func main() {
	addr := flag.String("addr", "127.0.0.1:8080", "`address` to listen on")
	flag.Parse()

	members := new(members)
	listener := challenge.Must(net.Listen("tcp", *addr))
	log.Printf("listening on http://%s/", listener.Addr())
	log.Fatal((&http.Server{Handler: routes(newGuard(members), members), ReadTimeout: time.Minute}).Serve(listener))
}
