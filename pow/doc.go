// Package pow is a proof of work: the client's computer searches for hidden
// numbers, and the person does nothing.
//
// It tells no person from a program. It puts a price on each request, and it is
// the way through for people who can pass no test of sight or hearing. With
// [Options.Kind] the price is added to another kind, so that each guess costs
// work even for a program that reads the picture.
//
// The hash function is SHA-256 unless [Options.Algorithm] picks [HashWX], with
// which a graphics card is worth little more than a visitor's computer.
//
// [challenge.Work] defines the search and the response. [Solve] does it in Go.
//
// The root package's New sets up work whose amount rises with use, which suits most
// sites. For a fixed amount, alone or with a puzzle:
//
//	alone, err := pow.New(&pow.Options{Algorithm: pow.HashWX})
//	both, err := pow.New(&pow.Options{Algorithm: pow.HashWX, Kind: picture})
package pow
