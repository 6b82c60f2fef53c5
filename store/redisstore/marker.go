package redisstore

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/redis/go-redis/v9"

	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/store/internal/marks"
	"github.com/captcha/captcha/store/internal/remote"
)

// setSpace starts the key of a set, and ends in the version of its format. A set is
// one sorted set, so that the server evicts or loses it whole. Its members are
// scored by their expiry, and the empty one, at infinity, keeps it in being.
const setSpace = reserved + "set1:"

// nowScript starts a script that needs the server's time in Unix milliseconds.
const nowScript = `local time = redis.call('time')
local now = time[1] * 1000 + math.floor(time[2] / 1000)
`

// rightsScript runs each command of the two scripts below on an absent key, to no effect.
const rightsScript = nowScript + `local key = KEYS[1]
redis.call('pttl', key)
redis.call('pexpire', key, 1)
redis.call('zadd', key, 'xx', 0, '')
redis.call('zscore', key, '')
redis.call('zcount', key, 0, 0)
redis.call('zremrangebyrank', key, 0, 0)
return redis.call('unlink', key)`

// createScript takes the ttl.
const createScript = `if redis.call('pttl', KEYS[1]) >= 0 then return 0 end
redis.call('zadd', KEYS[1], 'inf', '')
return redis.call('pexpire', KEYS[1], ARGV[1])`

// markScript takes the member, the ttl and the capacity. It clears a bounded number
// of expired marks, since the server does nothing else meanwhile.
const markScript = nowScript + `local key = KEYS[1]
if not redis.call('zscore', key, '') then return false end
local expires = redis.call('zscore', key, ARGV[1])
if expires and tonumber(expires) > now then return 0 end
if redis.call('zcount', key, now + 1, 'inf') > tonumber(ARGV[3]) then
	redis.call('unlink', key)
	return false
end
local expired = redis.call('zcount', key, '-inf', now)
if expired > 0 then redis.call('zremrangebyrank', key, 0, math.min(expired, 256) - 1) end
redis.call('zadd', key, now + ARGV[2], ARGV[1])
return 1`

// CreateSet implements [store.Marker]. For sets the account needs EVAL, TIME, PTTL,
// PEXPIRE, UNLINK, ZADD, ZCOUNT, ZREMRANGEBYRANK and ZSCORE.
func (s *Store) CreateSet(ctx context.Context, set string, ttl time.Duration) error {
	if err := marks.CheckSet(set, ttl); err != nil {
		return err
	}
	_, err := s.caller.Do(ctx, "create set", func(ctx context.Context) ([]byte, error) {
		// No set has an empty name.
		rights := redis.NewStringCmd(ctx, "eval", rightsScript, 1, s.prefix+setSpace)
		if _, err := s.send(ctx, rights, wasCut); wasRefused(rights.Err()) {
			return nil, fmt.Errorf("%w: %w", errors.ErrUnsupported, err)
		} else if err != nil {
			return nil, err
		}
		return s.send(ctx, once{redis.NewStringCmd(ctx, "eval", createScript, 1, s.prefix+setSpace+set, remote.RoundUp(ttl))}, s.didNotRun)
	})
	return err
}

// Mark implements [store.Marker] in one script.
func (s *Store) Mark(ctx context.Context, set, member string, ttl time.Duration, capacity int) error {
	if err := marks.CheckMark(set, member, ttl, capacity); err != nil {
		return err
	}
	cmd := once{redis.NewStringCmd(ctx, "eval", markScript, 1, s.prefix+setSpace+set, member, remote.RoundUp(ttl), capacity)}
	added, err := s.caller.Do(ctx, "mark", func(ctx context.Context) ([]byte, error) { return s.send(ctx, cmd, s.didNotRun) })
	if err == nil && string(added) != "1" {
		return store.ErrMarked
	}
	return err
}
