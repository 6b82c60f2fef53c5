// Nethttp guards a sign-up form with the standard library alone.
package main

import (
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

const page = `<!doctype html>
<html lang="en"><meta name="viewport" content="width=device-width"><title>Sign up</title>
<form method="post">
  <p><label>Name <input name="name" value="{{.Name}}"></label></p>
  {{.Captcha}}
  <p><button>Sign up</button></p>
</form>`

func routes(guard *web.Handler) http.Handler {
	view := template.Must(template.New("").Parse(page))

	// The form also handles refusals: it keeps the name, and the widget says what went wrong.
	form := http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Cache-Control", "no-store")
		_ = view.Execute(w, map[string]any{"Name": r.FormValue("name"), "Captcha": guard.Widget(r, "signup", nil)})
	})
	signup := http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		_, _ = w.Write([]byte("Welcome, " + template.HTMLEscapeString(r.FormValue("name"))))
	})

	mux := http.NewServeMux()
	mux.Handle("/captcha/", guard)
	mux.Handle("GET /{$}", form)
	mux.Handle("POST /{$}", guard.Protect("signup", form)(signup))
	return mux
}

func main() {
	addr := flag.String("addr", "127.0.0.1:8080", "`address` to listen on")
	flag.Parse()

	guard := challenge.Must(captcha.New(nil))
	listener := challenge.Must(net.Listen("tcp", *addr))
	log.Printf("listening on http://%s/", listener.Addr())
	log.Fatal((&http.Server{Handler: routes(guard), ReadTimeout: time.Minute}).Serve(listener))
}
