// Package motion is text that no still picture holds: a looping GIF of fine
// noise, which moves one way inside the characters and the other way around them.
// The seed decides which way is which.
//
// It stops agents and solving services that work from a screenshot. It does not
// stop a script that compares two frames and asks of each cell whether it took the
// colour of the cell above or below, so add a proof of work to it. Some people cannot
// see it or do not bear it well: always offer another kind too.
//
// [New] makes the kind, for a challenge.Manager or as one of the root package's Puzzles:
//
//	kind, err := motion.New(nil)
//	guard, err := captcha.New(&captcha.Options{Puzzles: []challenge.Kind{kind, picture, speech}})
package motion
