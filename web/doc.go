// Package web guards forms and JSON endpoints with the challenges of a
// [challenge.Manager].
//
// A [Handler] does three jobs. Mounted on a mux, it serves the challenge routes
// and the <captcha-widget> element. [Handler.Widget] writes that element into a
// page, with a plain form for browsers that run no JavaScript. [Handler.Protect]
// lets a request through only if it carries a pass:
//
//	guard, err := web.New(manager, nil)
//	mux.Handle("/captcha/", guard)
//	mux.Handle("POST /signup", guard.Protect("signup", nil)(signup))
//	page.Execute(w, guard.Widget(r, "signup", nil)) // {{.}} inside the <form>
//
// [Options.Price] makes each pass dearer for a client that keeps coming. The root
// package's New returns a handler that is set up so.
//
// The routes, under whatever prefix the handler is mounted at:
//
//	POST challenges              {kind?, scope?, language?}
//	GET  challenges/{id}/media   ?theme=dark&scale=2
//	POST challenges/{id}/answer  {response, language?}
//	POST challenges/{id}/renew   {kind?, language?}
//	POST tokens/check            {token}
//	GET  widget.js, widget.css, worker.js, plain.css
//
// The widget shows any kind from its [challenge.Prompt], asks no third party
// for anything, and runs under the policy default-src 'self'.
package web
