package sqlstore

import (
	"context"
	"fmt"
	"reflect"
	"sync"
	"sync/atomic"
)

// postgresDriver is what the store must know of a PostgreSQL driver to work
// behind a pooler, which may give each transaction to another server session.
type postgresDriver struct {
	// needsTransaction is for all but pgx. lib/pq parses a statement and runs it in
	// two steps, so outside a transaction it can run another client's statement. It
	// also finds a dead connection only by using it, and BEGIN is safe to repeat.
	needsTransaction bool
	// unprepared is pgx.QueryExecModeExec, which as a first argument makes pgx send
	// a statement whole. That is slower, so it waits for a pooler to show itself.
	unprepared any
	pooled     atomic.Bool
}

func (s *Store) learnPostgresDriver(ctx context.Context) error {
	conn, err := s.db.Conn(ctx)
	if err != nil {
		return err
	}
	defer func() { _ = conn.Close() }()
	return conn.Raw(func(driverConn any) error {
		s.postgres.unprepared = pgxExecMode(driverConn)
		s.postgres.needsTransaction = s.postgres.unprepared == nil
		return nil
	})
}

// reflecting lets one store at a time look at methods. When two first do so together,
// the race detector reports the cache of package reflect, and fails an importer's test.
var reflecting sync.Mutex

// pgxExecMode returns pgx.QueryExecModeExec for a connection of pgx, and else nil.
// It follows Conn().Config().DefaultQueryExecMode to the type, since importing pgx
// would link it into programs that use another database.
func pgxExecMode(driverConn any) any {
	// More than pgx has.
	const modes = 16
	reflecting.Lock()
	defer reflecting.Unlock()
	config := resultOf(resultOf(reflect.TypeOf(driverConn).MethodByName("Conn")).MethodByName("Config"))
	if config.Kind() != reflect.Pointer || config.Elem().Kind() != reflect.Struct {
		return nil
	}
	field, ok := config.Elem().FieldByName("DefaultQueryExecMode")
	if !ok || field.Type.Kind() != reflect.Int32 {
		return nil
	}
	for i := range modes {
		if mode := reflect.ValueOf(i).Convert(field.Type).Interface(); fmt.Sprint(mode) == "exec" {
			return mode
		}
	}
	return nil
}

// resultOf returns the type of a method's one result, or else a type with no methods.
func resultOf(method reflect.Method, found bool) reflect.Type {
	if !found || method.Type.NumOut() != 1 {
		return reflect.TypeFor[struct{}]()
	}
	return method.Type.Out(0)
}

// arguments returns args as the driver should get them.
func (d *postgresDriver) arguments(args []any) []any {
	if d.pooled.Load() {
		return append([]any{d.unprepared}, args...)
	}
	return args
}
