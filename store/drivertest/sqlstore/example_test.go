package sqlstore_test

import (
	"context"
	"database/sql"
	"fmt"
	"log"
	"time"

	_ "modernc.org/sqlite"

	"github.com/captcha/captcha/store/sqlstore"
)

// This runs the example of package sqlstore, whose own module has no driver.
func Example() {
	ctx := context.Background()
	db, err := sql.Open("sqlite", ":memory:")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = db.Close() }()
	shared, err := sqlstore.New(ctx, db, sqlstore.SQLite, nil)
	if err != nil {
		log.Fatal(err)
	}

	// Set it as challenge.Options.Store, and the manager does this:
	if err := shared.Put(ctx, "key", []byte("record"), time.Minute); err != nil {
		log.Fatal(err)
	}
	for range 2 {
		value, err := shared.Take(ctx, "key")
		fmt.Printf("%q %v\n", value, err)
	}
	// Output:
	// "record" <nil>
	// "" store: not found
}
