package sqlstore_test

import (
	"context"
	"database/sql"
	"fmt"
	"log"
	"time"

	"github.com/captcha/captcha/store/sqlstore"
)

func Example() {
	ctx := context.Background()
	// Your program brings the driver: import _ "modernc.org/sqlite"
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
		fmt.Printf("%q %v\n", value, err) // the record, and then store.ErrNotFound
	}
}

func ExampleSchema() {
	schema, err := sqlstore.Schema(sqlstore.PostgreSQL, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(schema)
	// Output:
	// CREATE TABLE IF NOT EXISTS captcha_v1 (
	//   id bytea PRIMARY KEY,
	//   data bytea NOT NULL,
	//   expires bigint NOT NULL
	// );
	// CREATE INDEX IF NOT EXISTS captcha_v1_expires ON captcha_v1 (expires);
}

func ExampleCountSchema() {
	schema, err := sqlstore.CountSchema(sqlstore.PostgreSQL, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(schema)
	// Output:
	// CREATE TABLE IF NOT EXISTS captcha_counts1 (
	//   id bytea PRIMARY KEY,
	//   total bigint NOT NULL,
	//   expires bigint NOT NULL
	// );
	// CREATE INDEX IF NOT EXISTS captcha_counts1_expires ON captcha_counts1 (expires);
}
