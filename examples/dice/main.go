// Dice guards a form with a kind of challenge that is written outside the library.
package main

import (
	"flag"
	"fmt"
	"log"
	"net"
	"net/http"
	"time"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/web"
)

const page = `<!doctype html>
<html lang="en"><meta name="viewport" content="width=device-width"><title>Dice</title>
<form method="post">%s<p><button>Send</button></form>`

func main() {
	addr := flag.String("addr", "127.0.0.1:8080", "`address` to listen on")
	flag.Parse()

	manager := challenge.Must(challenge.NewManager(&challenge.Options{Kinds: []challenge.Kind{Dice{}}}))
	guard := challenge.Must(web.New(manager, nil))

	mux := http.NewServeMux()
	mux.Handle("/captcha/", guard)
	mux.HandleFunc("GET /{$}", func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Cache-Control", "no-store")
		_, _ = fmt.Fprintf(w, page, guard.Widget(r, "demo", nil))
	})
	passed := http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { _, _ = fmt.Fprintln(w, "Passed.") })
	mux.Handle("POST /{$}", guard.Protect("demo", nil)(passed))

	listener := challenge.Must(net.Listen("tcp", *addr))
	log.Printf("listening on http://%s/", listener.Addr())
	log.Fatal((&http.Server{Handler: mux, ReadTimeout: time.Minute}).Serve(listener))
}
