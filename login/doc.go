// Package login decides when a password login needs a challenge, so that guessers
// meet one at once and the owner hardly ever. It follows the Password Guessing
// Resistant Protocol of Alsaleh, Mannan and van Oorschot, after Pinkas and Sander.
//
// A machine that has logged in as a user before may fail 30 times a day without a
// challenge. All other machines together may fail 3 times for each user name. Past
// that, a challenge comes before the password is looked at. No account is ever
// locked, and the package never learns which accounts exist.
//
// Packages web and terminal/sshauth do the rest for forms and for SSH. For any
// other front end, call [Guard.Begin] before you look at the password:
//
//	try := guard.Begin(ctx, login.Attempt{User: user, Addr: addr, Device: device})
//	if try.NeedsChallenge() && !passedChallenge() {
//		return errChallenge
//	}
//	if !passwordIsRight(user, password) {
//		return errPassword
//	}
//	device = try.Succeeded(ctx)
//
// Begin counts the try as a failure, and only [Try.Succeeded] takes that back. So
// guesses that are sent at once get no more, and neither does one that crashes its handler.
package login
