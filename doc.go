// Package captcha protects a form with next to no work for a person, and at a
// rising price for a bot. [New] returns the whole set-up:
//
//	guard, err := captcha.New(nil)
//	mux.Handle("/captcha/", guard)
//	mux.Handle("POST /signup", guard.Protect("signup", nil)(signup))
//	page.Execute(w, guard.Widget(r, "signup", nil)) // {{.}} inside the <form>
//
// A visitor's browser does half a second of work while the form is filled in. A
// client that keeps coming gets more work, and in the end a puzzle too. In a
// flood of passes strangers do more work, and the site's usual visitors hardly any. Behind a
// proxy, set [Options.TrustedProxies]; with several replicas, [Options.Store].
//
// For any other set-up, use the packages below this one. A program links only
// those that it imports. Pick one or more kinds of challenge:
//
//   - [github.com/captcha/captcha/classic]: distorted text, digits or a sum
//   - [github.com/captcha/captcha/vro]: characters typed in the order of their labels
//   - [github.com/captcha/captcha/handwritten]: a word and a number
//   - [github.com/captcha/captcha/twostep]: one picture of nine, then its four characters
//   - [github.com/captcha/captcha/tgc]: letters drawn in text, for terminals
//   - [github.com/captcha/captcha/audio]: spoken digits
//   - [github.com/captcha/captcha/click]: objects, tapped in order
//   - [github.com/captcha/captcha/slide]: a jigsaw piece to put in its hole
//   - [github.com/captcha/captcha/rotate]: discs to turn upright
//   - [github.com/captcha/captcha/motion]: text that no screenshot holds
//   - [github.com/captcha/captcha/pow]: proof of work, alone or added to another kind
//
// [github.com/captcha/captcha/kinds] builds any of them, or your own, from a
// name and options in JSON.
//
// Give them to a [github.com/captcha/captcha/challenge.Manager], which issues
// challenges and lets each be answered once. It keeps them in memory, or in
// Redis or SQL through [github.com/captcha/captcha/store].
//
// Then call the manager yourself, or put a front end on it:
// [github.com/captcha/captcha/web] for forms, [github.com/captcha/captcha/terminal]
// for text streams and SSH. Test either with [github.com/captcha/captcha/captchatest].
// For a password, [github.com/captcha/captcha/login] decides when to challenge at all.
//
// A model can learn to read any of these kinds. What a CAPTCHA buys is a cost
// for each pass; docs/security.md gives it as measured.
package captcha
