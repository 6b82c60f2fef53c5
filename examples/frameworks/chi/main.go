// Chi guards a form in a chi router.
package main

import (
	"net/http"

	"github.com/go-chi/chi/v5"
	"github.com/go-chi/chi/v5/middleware"

	"github.com/captcha/captcha/examples/frameworks/internal/demo"
	"github.com/captcha/captcha/web"
)

func newRouter(guard *web.Handler) http.Handler {
	router := chi.NewRouter()
	router.Use(middleware.Compress(5))
	router.Mount("/captcha", guard)
	router.Get("/", func(w http.ResponseWriter, r *http.Request) { demo.ShowForm(w, guard.Widget(r, "signup", nil)) })
	router.With(guard.Protect("signup", nil)).Post("/signup", demo.Welcome)
	return router
}

func main() { demo.Main(newRouter) }
