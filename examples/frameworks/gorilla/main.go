// Gorilla guards a form behind gorilla/csrf and gorilla/handlers' compression.
package main

import (
	"crypto/rand"
	"net/http"

	"github.com/gorilla/csrf"
	"github.com/gorilla/handlers"

	"github.com/captcha/captcha/examples/frameworks/internal/demo"
	"github.com/captcha/captcha/web"
)

func newRouter(guard *web.Handler) http.Handler {
	mux := http.NewServeMux()
	mux.Handle("/captcha/", guard)
	mux.Handle("POST /signup", guard.Protect("signup", nil)(http.HandlerFunc(demo.Welcome)))
	mux.HandleFunc("GET /{$}", func(w http.ResponseWriter, r *http.Request) {
		token := csrf.Token(r)
		widget := guard.Widget(r, "signup", &web.WidgetOptions{Headers: &http.Header{"X-CSRF-Token": {token}}})
		demo.ShowForm(w, csrf.TemplateField(r), widget)
	})
	// This example runs on plain HTTP, and has a new key at each start.
	protected := handlers.CompressHandler(csrf.Protect([]byte(rand.Text()), csrf.Secure(false), csrf.Path("/"))(mux))
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { protected.ServeHTTP(w, csrf.PlaintextHTTPRequest(r)) })
}

func main() { demo.Main(newRouter) }
