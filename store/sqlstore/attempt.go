package sqlstore

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/captcha/captcha/store/internal/remote"
)

const (
	maxPause = 16 * time.Millisecond
	// readOnlyTries allows for connections that were busy when the idle ones were dropped.
	readOnlyTries = 4
	// dropInterval spares a pool that others share, while there is no primary to find.
	dropInterval = time.Second
)

// run is for one statement.
func (s *Store) run(ctx context.Context, do func(*sql.Conn) error) error {
	if s.postgres.needsTransaction {
		return s.transact(ctx, do)
	}
	return s.attempt(ctx, func() error { return s.withConn(ctx, do) })
}

// transact commits what do does, or else none of it. It sends its own BEGIN, since
// lib/pq's says READ WRITE, which would write to a server that was fenced as read-only.
func (s *Store) transact(ctx context.Context, do func(*sql.Conn) error) error {
	return s.attempt(ctx, func() error {
		// Every pooled connection may be dead, and nothing has run until BEGIN has.
		for spare := s.db.Stats().OpenConnections; ; spare-- {
			dead := false
			err := s.withConn(ctx, func(conn *sql.Conn) error {
				if _, err := conn.ExecContext(ctx, "BEGIN"); err != nil {
					dead = ctx.Err() == nil
					drop(conn)
					return err
				}
				return finish(ctx, conn, do)
			})
			if !dead || spare == 0 {
				return err
			}
		}
	})
}

// finish does the work of a transaction and ends it. None stays open in the pool.
func finish(ctx context.Context, conn *sql.Conn, do func(*sql.Conn) error) error {
	committed := false
	defer func() {
		if committed {
			return
		}
		if _, err := conn.ExecContext(ctx, "ROLLBACK"); err != nil {
			drop(conn)
		}
	}()
	if err := do(conn); err != nil {
		return err
	}
	_, err := conn.ExecContext(ctx, "COMMIT")
	committed = err == nil
	return err
}

// withConn borrows one connection. [sql.DB]'s own methods repeat a statement after
// [driver.ErrBadConn], which lib/pq returns for a lost reply.
func (s *Store) withConn(ctx context.Context, do func(*sql.Conn) error) error {
	conn, err := s.db.Conn(ctx)
	if err != nil {
		return err
	}
	defer func() { _ = conn.Close() }()
	if err = do(conn); remote.Mentions(err, readOnly...) {
		drop(conn)
	}
	return err
}

// drop closes a connection instead of returning it to the pool.
func drop(conn *sql.Conn) { _ = conn.Raw(func(any) error { return driver.ErrBadConn }) }

// dropIdle follows a failover. The pooled connections still lead to the former
// primary, whose reads may be stale, and only new ones can find its successor.
func (s *Store) dropIdle(ctx context.Context) {
	last, now := s.droppedAt.Load(), time.Now()
	if last != nil && now.Sub(*last) < dropInterval || !s.droppedAt.CompareAndSwap(last, &now) {
		return
	}
	for range s.db.Stats().Idle {
		conn, err := s.db.Conn(ctx)
		if err != nil {
			return
		}
		drop(conn)
	}
}

// attempt repeats a statement only when the database says that it had no effect.
// After any other failure it may have run, and a second Put could then bring
// back an entry that was taken in between, or a second Add count twice.
func (s *Store) attempt(ctx context.Context, try func() error) error {
	if s.turn != nil {
		select {
		case s.turn <- struct{}{}:
			defer func() { <-s.turn }()
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	refusals := 0
	for pause := time.Millisecond / 4; ; pause = min(2*pause, maxPause) {
		wasPooled := s.postgres.pooled.Load()
		err := try()
		switch {
		case remote.Mentions(err, s.sql.undone...):
		case remote.Mentions(err, strayStatement...) && s.postgres.unprepared != nil && !wasPooled:
			s.postgres.pooled.Store(true)
		case remote.Mentions(err, readOnly...):
			if refusals++; refusals == readOnlyTries {
				return err
			}
			s.dropIdle(ctx)
		default:
			return err
		}
		select {
		case <-time.After(rand.N(pause)):
		case <-ctx.Done():
			return fmt.Errorf("%w after: %w", ctx.Err(), err)
		}
	}
}
