// Package kinds builds a kind of challenge from its name and options in JSON,
// for programs that take both from a file, a flag or another language.
//
// [Builtin] returns a [Registry] of this project's kinds:
//
//	kind, err := kinds.Builtin().New("vro", `{"dark": true, "pow": true}`)
//
// A registry is a value. [Registry.With] returns another that also has your own
// kinds, and changes none that exists:
//
//	registry, err := kinds.Builtin().With(kinds.Define("dice", "count the pips", dice.New))
//
// The keys of a kind's options are the JSON names of the fields of its Options
// struct, or their own names in snake case. A field of type [io/fs.FS] takes the
// path of a folder or a file, or a list of files, so take options only from
// people who may read the machine's files. Every kind also has:
//
//   - name, to offer one kind in two settings;
//   - pow: true, or the options of a proof of work to add, as "+pow" after its name does;
//   - preset, if it was defined with some: the options that the others change.
//
// Importing this package links every built-in kind and its assets. A program
// that knows its kinds imports only those, and calls their New.
package kinds
