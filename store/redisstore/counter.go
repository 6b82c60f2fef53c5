package redisstore

import (
	"cmp"
	"context"
	"errors"
	"strconv"

	"github.com/redis/go-redis/v9"

	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/store/internal/counts"
	"github.com/captcha/captcha/store/internal/remote"
)

// countSpace starts the key of a count, and ends in the version of its format.
const countSpace = reserved + "1:"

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
		key := s.prefix + countSpace + c.Key
		if c.By == 0 {
			cmds[i] = once{redis.NewStringCmd(ctx, "get", key)}
		} else {
			cmds[i] = once{redis.NewStringCmd(ctx, "eval", addScript, 1, key, c.By, remote.RoundUp(c.TTL))}
		}
	}
	return remote.Call(ctx, s.caller, "add", func(ctx context.Context) ([]int64, error) { return s.sendChanges(ctx, cmds) })
}

func (s *Store) sendChanges(ctx context.Context, cmds []once) ([]int64, error) {
	all := make([]redis.Cmder, len(cmds))
	for i, cmd := range cmds {
		all[i] = cmd
	}
	execErr := s.sendTogether(ctx, all)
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
