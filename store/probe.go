package store

import (
	"bytes"
	"context"
	"crypto/rand"
	"errors"
	"time"
)

// Probe puts, gets and takes one entry of its own, and returns the first failure.
// Call it when a program starts and in its health check: a server that answers a
// ping may still be read-only or full, or refuse the account a command.
func Probe(ctx context.Context, s Store) error {
	// A key for each probe, or replicas would take one another's.
	key, value := "probe:"+rand.Text(), []byte{1}
	if err := s.Put(ctx, key, value, time.Minute); err != nil {
		return err
	}
	for _, read := range []func(context.Context, string) ([]byte, error){s.Get, s.Take} {
		got, err := read(ctx, key)
		if err != nil && !errors.Is(err, ErrNotFound) {
			return err
		}
		if !bytes.Equal(got, value) {
			return errors.New("store: what was just written cannot be read back; send reads to the primary, and leave the server room for new entries")
		}
	}
	return nil
}
