// Package tgc draws letters in plain ASCII, for terminals: the text-graphics
// character CAPTCHA of Matthew Dailey and Chanathip Namprempre.
//
// Each screen holds one letter among shapes that are none. All are scaled,
// turned, slid row by row and placed at random in the same ink. The answer is
// the letters in order, in either case.
//
// The defaults are made to be read easily and fit under a prompt on 80x24;
// [Paper] gives the authors' own settings. Puzzles are [challenge.Paged].
// Package terminal asks them over any stream, and package sshauth at SSH logins.
//
//	kind, err := tgc.New(nil)
//	asker, err := terminal.New(&terminal.Options{Kind: kind})
//	err = asker.Ask(ctx, terminal.NewStream(conn, conn)) // nil is a pass
package tgc

//go:generate go run ../tools/generate/tgcfont font.txt
