// Package web is the HTTP front of a [challenge.Manager]: it guards forms, JSON
// endpoints and password logins. The root package's New returns a [Handler] that is
// set up as we recommend, and [New] one for a manager of your own.
//
//	mux.Handle("/captcha/", guard)
//	mux.Handle("POST /signup", guard.Protect("signup", nil)(signup))
//	page.Execute(w, guard.Widget(r, "signup", nil)) // {{.}} inside the <form>
//
// Mounted on a mux, the handler serves the challenge routes and the <captcha-widget>
// element. [Handler.Widget] writes that element into a page, with a plain form for
// browsers that run no JavaScript. [Handler.Protect] lets a request through only if
// it carries a token, and [Passed] and [Refusal] tell the next handler what it found.
// [Handler.Login] takes the place of Protect at a password login, and asks for a
// challenge only after failures.
//
// [Options.Price] makes each pass dearer for a client that keeps coming, and
// [Options.Limits] bound its requests. Both go by the client's address, so behind a
// proxy set [Options.TrustedProxies]. [Price.Account], [Price.Rules] and [Handler.Report]
// tell the price what the site knows beyond that. The manager's Events hook is told of all of it.
//
// The routes, under whatever prefix the handler is mounted at:
//
//	POST challenges              {kind?, scope?, language?, sealed?}
//	GET  challenges/{id}/media   ?theme=dark&scale=2
//	POST challenges/{id}/answer  {response, language?}
//	POST challenges/{id}/renew   {kind?, language?}
//	POST tokens/check            {token}
//	GET  widget.js, widget.css, worker.js, plain.css
//
// The widget shows any kind from its [challenge.Prompt], asks no third party for
// anything, and runs under the policy default-src 'self'. docs/web.md has the replies.
package web
