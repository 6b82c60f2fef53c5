package redisstore

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/redis/go-redis/v9"

	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/store/internal/counts"
	"github.com/captcha/captcha/store/internal/remote"
)

const (
	// countSpace follows the prefix in the keys of counts, whatever their version.
	countSpace = "count#"
	// countVersion would change with the format, so that old and new replicas never misread each other.
	countVersion = "1:"
)

// addScript takes By and the ttl. It makes a count and its expiry in one command,
// so no failure can part them. It is sent whole each time: with EVALSHA, a server
// that had lost it would cost a second round trip.
const addScript = `local key, by = KEYS[1], tonumber(ARGV[1])
if redis.call('pttl', key) >= 0 then
	local count = redis.call('incrby', key, ARGV[1])
	return count >= 0 and count or redis.call('incrby', key, -count)
end
if by < 0 then return 0 end
redis.call('set', key, ARGV[1], 'px', ARGV[2])
return by`

// Add implements [store.Counter], with one pipeline for each node that holds any
// of the counts. The account needs EVAL, PTTL and INCRBY, beside GET and SET.
func (s *Store) Add(ctx context.Context, changes ...store.Change) ([]int64, error) {
	if err := counts.Check(changes); err != nil || len(changes) == 0 {
		return nil, err
	}
	// Reads are marked too: the client repeats a node's share of a pipeline as a whole or not at all.
	cmds := make([]once, len(changes))
	for i, c := range changes {
		key := s.prefix + countSpace + countVersion + c.Key
		if c.By == 0 {
			cmds[i] = once{redis.NewStringCmd(ctx, "get", key)}
		} else {
			cmds[i] = once{redis.NewStringCmd(ctx, "eval", addScript, 1, key, c.By, remote.RoundUp(c.TTL))}
		}
	}
	return remote.Call(ctx, s.caller, "add", func(ctx context.Context) ([]int64, error) { return s.sendTogether(ctx, cmds) })
}

func (s *Store) sendTogether(ctx context.Context, cmds []once) ([]int64, error) {
	var execErr error
	unsent := cmds
	// In a cluster, one node's share may have run and another's not.
	_ = s.throughPool(ctx, s.didNotRun, func() error {
		execErr = s.pipeline(ctx, unsent)
		unsent = slices.DeleteFunc(slices.Clone(unsent), func(cmd once) bool { return !s.didNotRun(cmd.Err()) })
		if len(unsent) == 0 {
			return nil
		}
		return unsent[0].Err()
	})
	values := make([]int64, len(cmds))
	for i, cmd := range cmds {
		if errors.Is(cmd.Err(), redis.Nil) {
			continue
		}
		if cmd.Err() != nil {
			return nil, s.failed(ctx, cmd, cmd.Err())
		}
		var err error
		if values[i], err = strconv.ParseInt(cmd.Val(), 10, 64); err != nil {
			return nil, cmp.Or(execErr, errors.New("the key of a count holds something other than a number"))
		}
	}
	if execErr != nil { // a hook's own
		return nil, execErr
	}
	return values, nil
}

func (s *Store) pipeline(ctx context.Context, cmds []once) error {
	pipeline := s.client.Pipeline()
	for _, cmd := range cmds {
		cmd.SetErr(nil)
		if err := pipeline.Process(ctx, cmd); err != nil {
			return err
		}
	}
	if _, err := pipeline.Exec(ctx); !errors.Is(err, redis.Nil) { // only the first command's, and another may have failed
		return err
	}
	return nil
}

// entryKey moves aside an entry whose key would lie among those of counts. A manager makes none such.
func (s *Store) entryKey(key string) string {
	if strings.HasPrefix(key, countSpace) {
		return s.prefix + countSpace + ":" + key
	}
	return s.prefix + key
}
