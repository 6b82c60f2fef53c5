package sqlstore

import "github.com/captcha/captcha/store/internal/remote"

// The signs of errors, in the words of pgx, lib/pq and the MySQL driver. Each says
// that the statement had no effect.
var (
	// readOnly is from a replica, such as the former primary after a failover.
	readOnly = []string{"SQLSTATE 25006", "(25006)", "in a read-only transaction", "Error 1290", "Error 1792", "Error 1836"}
	// strayStatement is from a pooler that gave this turn to another of the server's sessions.
	strayStatement = []string{"SQLSTATE 26000", "SQLSTATE 42P05"}
)

var advice = []remote.Advice{
	{Signs: readOnly, Change: "connect to the primary"},
	{Signs: strayStatement, Change: "behind a pooler such as PgBouncer, add default_query_exec_mode=exec to pgx's URL"},
	{Signs: []string{"permission denied for table", "permission denied for relation", "Error 1142"}, Change: "grant the account SELECT, INSERT, UPDATE and DELETE on the table, and CREATE if it is missing"},
	{Signs: []string{"permission denied for schema"}, Change: "grant the account CREATE on the schema, or create the table for it"},
	{Signs: []string{"password authentication failed", "Error 1045"}, Change: "check the user and the password"},
	{Signs: []string{"SQLSTATE 3D000", "Error 1049", "Error 1044"}, Change: "check the database's name, and that the account may use it"},
	{Signs: []string{"SQLSTATE 42P01", "Error 1146", "no such table"}, Change: "create the table, or let the store do so"},
	{Signs: []string{"Error 3159", "no encryption"}, Change: "the server may want TLS"},
	{Signs: []string{"SQLSTATE 53300", "Error 1040"}, Change: "allow the server more connections, or open fewer"},
	{Signs: []string{"readonly database", "unable to open database file"}, Change: "let this user write to the file and to its folder"},
}
