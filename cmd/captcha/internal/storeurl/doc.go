// Package storeurl opens the store that a URL names: memory, SQLite, Redis, PostgreSQL
// or MySQL. It takes URLs as hosting providers print them, and keeps their passwords
// out of every error. docs/service.md lists the forms.
//
//	backend, err := storeurl.Parse("redis://127.0.0.1:6379/0")
//	err = backend.Connect(ctx, log)
//	defer backend.Close()
package storeurl
