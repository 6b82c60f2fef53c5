package challenge

// Off turns off an option whose zero value means its default, such as a kind's
// Lines or a rate limit. In JSON and on a command line it is written -1.
const Off = -1

// Must returns value, or panics if err is not nil. It is for a program's
// set-up, where options are fixed in the source and an error is a bug:
//
//	kind := challenge.Must(classic.New(nil))
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
