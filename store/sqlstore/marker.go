package sqlstore

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"errors"
	mathrand "math/rand/v2"
	"time"

	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/store/internal/marks"
	"github.com/captcha/captcha/store/internal/remote"
)

const (
	// setTextLength holds 65 random bits, and is odd as the length of markSpace is.
	setTextLength, hashLength = 13, 16
	// countsPerCapacity is how often a set is counted while it takes capacity marks.
	// The calls that do so are picked at random, so the number of replicas does not matter.
	countsPerCapacity = 32
)

// CreateSet implements [store.Marker]. Sets need only the rights that [New] checks.
func (s *Store) CreateSet(ctx context.Context, set string, ttl time.Duration) error {
	if err := marks.CheckSet(set, ttl); err != nil {
		return err
	}
	// The random text parts this set from the marks that an earlier one of its name left.
	prefix := markSpace + rand.Text()[:setTextLength]
	_, err := s.caller.Do(ctx, "create set", func(ctx context.Context) ([]byte, error) {
		_, err := s.exec(ctx, s.marks.create, []byte(setSpace+set), []byte(prefix), remote.RoundUp(ttl))
		return nil, err
	})
	if err == nil {
		s.sweepIfDue(ctx, &s.sweeper, s.sql.table, 1)
	}
	return err
}

// Mark implements [store.Marker] in one statement, and a second if that adds
// nothing. It notices a full set late, by about 3% of the capacity.
func (s *Store) Mark(ctx context.Context, set, member string, ttl time.Duration, capacity int) error {
	if err := marks.CheckMark(set, member, ttl, capacity); err != nil {
		return err
	}
	key, hash := setSpace+set, sha256.Sum256([]byte(member))
	added, err := remote.Call(ctx, s.caller, "mark", func(ctx context.Context) (bool, error) {
		return s.addMark(ctx, []byte(key), hash[:hashLength], remote.RoundUp(ttl))
	})
	if err != nil {
		return err
	}
	if !added {
		return store.ErrMarked
	}
	if mathrand.IntN(capacity) < countsPerCapacity {
		// The mark is made. After a failure, the next count notices a full set.
		_, err := s.caller.Do(ctx, "count marks", func(ctx context.Context) ([]byte, error) { return nil, s.dropIfFull(ctx, key, capacity) })
		if errors.Is(err, store.ErrNotFound) {
			return err
		}
	}
	s.sweepIfDue(ctx, &s.sweeper, s.sql.table, 1)
	return nil
}

func (s *Store) addMark(ctx context.Context, set, hash []byte, milliseconds int64) (added bool, err error) {
	for {
		if inserted, err := s.exec(ctx, s.marks.insert, hash, milliseconds, set); err != nil || inserted > 0 {
			return err == nil, err
		}
		found, err := s.queryPairs(ctx, s.marks.inspect, hash, set)
		if err != nil {
			return false, err
		}
		if len(found) == 0 {
			return false, store.ErrNotFound
		}
		prefix, liveMark := found[0][0], found[0][1]
		if len(liveMark) > 0 {
			return false, nil
		}
		if _, err := s.exec(ctx, s.marks.deleteExpired, append(prefix, hash...)); err != nil {
			return false, err
		}
	}
}

// dropIfFull returns ErrNotFound if the set is gone. The marks stay until they
// expire: a Mark that began before the drop must still run into them.
func (s *Store) dropIfFull(ctx context.Context, set string, capacity int) error {
	ctx, cancel := s.caller.Detach(ctx)
	defer cancel()
	prefix, err := s.queryOne(ctx, s.sql.get, set)
	if err != nil {
		return err
	}
	if !isReserved(string(prefix)) {
		return errors.New("the key of a set holds something else")
	}
	from, to := keyRange(prefix)
	if excess, err := s.query(ctx, s.sql.beyond, from, to, capacity); err != nil || len(excess) == 0 {
		return err
	}
	if _, err := s.exec(ctx, s.sql.deleteIfSame, []byte(set), prefix); err != nil {
		return err
	}
	return store.ErrNotFound
}
