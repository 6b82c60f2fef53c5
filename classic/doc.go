// Package classic is the distorted-text CAPTCHA: random characters, digits or a
// small sum, warped and joined by lines of their own colours.
//
// [New] makes the kind. Offer it as a puzzle of the recommended set-up, or give it to
// a challenge.Manager of your own:
//
//	kind, err := classic.New(&classic.Options{Difficulty: classic.Easy})
//	guard, err := captcha.New(&captcha.Options{Puzzles: []challenge.Kind{kind, speech}})
//
// Options.Source picks characters, digits or a sum, and Options.Alphabet with
// Options.Fonts any script. Options.InkColors and the fields beside it match the
// picture to a site. [Draw] draws a text of your own in the same style.
package classic
