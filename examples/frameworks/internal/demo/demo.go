// Package demo holds what the examples share, so that each shows only its router.
package demo

import (
	"flag"
	"html"
	"html/template"
	"io"
	"log"
	"net"
	"net/http"
	"time"

	"github.com/captcha/captcha"
	"github.com/captcha/captcha/web"
)

// ShowForm answers with a page whose form holds the given parts, such as a widget.
func ShowForm(w http.ResponseWriter, parts ...template.HTML) {
	page := `<!doctype html><html lang="en"><title>Sign up</title><form method="post" action="/signup">
<p><label>Name <input name="name"></label></p>`
	for _, part := range parts {
		page += string(part)
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.Header().Set("Cache-Control", "no-store")
	_, _ = io.WriteString(w, page+`<p><button>Sign up</button></p></form>`)
}

// Hidden returns a hidden field.
func Hidden(name, value string) template.HTML {
	return template.HTML(`<input type="hidden" name="` + html.EscapeString(name) + `" value="` + html.EscapeString(value) + `">`)
}

// Welcome is the action that the examples guard.
func Welcome(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Type", "text/plain; charset=utf-8")
	_, _ = io.WriteString(w, "Welcome, "+r.FormValue("name"))
}

// Main serves a router on the address of the flag -addr.
func Main(newRouter func(*web.Handler) http.Handler) {
	addr := flag.String("addr", "127.0.0.1:8080", "`address` to listen on")
	flag.Parse()
	guard, err := captcha.New(nil)
	if err != nil {
		log.Fatal(err)
	}
	listener, err := net.Listen("tcp", *addr)
	if err != nil {
		log.Fatal(err)
	}
	log.Printf("serving http://%s/", listener.Addr())
	log.Fatal((&http.Server{Handler: newRouter(guard), ReadTimeout: time.Minute}).Serve(listener))
}
