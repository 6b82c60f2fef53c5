// Nosurf guards a form behind the CSRF middleware nosurf.
package main

import (
	"net/http"

	"github.com/justinas/nosurf"

	"github.com/captcha/captcha/examples/frameworks/internal/demo"
	"github.com/captcha/captcha/web"
)

func newRouter(guard *web.Handler) http.Handler {
	mux := http.NewServeMux()
	mux.Handle("/captcha/", guard)
	mux.Handle("POST /signup", guard.Protect("signup", nil)(http.HandlerFunc(demo.Welcome)))
	mux.HandleFunc("GET /{$}", func(w http.ResponseWriter, r *http.Request) {
		token := nosurf.Token(r)
		widget := guard.Widget(r, "signup", &web.WidgetOptions{Headers: &http.Header{nosurf.HeaderName: {token}}})
		demo.ShowForm(w, demo.Hidden(nosurf.FormFieldName, token), widget)
	})
	protected := nosurf.New(mux)
	protected.SetIsTLSFunc(func(r *http.Request) bool { return r.TLS != nil }) // this example runs on plain HTTP
	return protected
}

func main() { demo.Main(newRouter) }
