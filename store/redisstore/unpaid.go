package redisstore

import (
	"cmp"
	"context"
	"time"

	"github.com/redis/go-redis/v9"
)

// unpaidIndex is the key of the list of unpaid entries, oldest first, and ends in the
// version of its format. An element is the entry's expiry, a colon and its key.
const unpaidIndex = reserved + "unpaid1"

// refusalPause is how long the index is left alone once the account was refused it.
const refusalPause = time.Minute

// indexScript takes an entry's key, its ttl and the capacity, and returns the keys of
// the entries to displace. It cannot delete them: in a cluster, other nodes hold them.
// The list outlives its entries, so that volatile-ttl evicts them before it.
const indexScript = nowScript + `local index, displaced = KEYS[1], {}
local excess = redis.call('llen', index) + 1 - ARGV[3]
for i = 1, 16 do
	local oldest = redis.call('lindex', index, 0)
	if not oldest then break end
	local expires, key = string.match(oldest, '^(%d+):(.*)$')
	if expires and tonumber(expires) > now then
		if i > excess then break end
		displaced[#displaced + 1] = key
	end
	redis.call('lpop', index)
end
local life = string.format('%.0f', math.max(redis.call('pttl', index), ARGV[2] + 60000))
redis.call('pexpire', index, life) -- if this is refused, no list is left without an expiry
if redis.call('rpush', index, string.format('%.0f:', now + ARGV[2]) .. ARGV[1]) == 1 then
	redis.call('pexpire', index, life)
end
return displaced`

// onceForList is [once] for a command that returns strings.
type onceForList struct{ *redis.StringSliceCmd }

func (onceForList) NoRetry() bool { return true }

func (s *Store) boundsUnpaid() bool {
	refused := s.indexRefusedAt.Load()
	return s.unpaidCapacity > 0 && (refused == nil || time.Since(*refused) > refusalPause)
}

// putUnpaid sends an entry's SET together with its place in the index. Only the SET
// decides the result, so the node of the index is no single point of failure; an
// entry that the index missed stays until it expires.
func (s *Store) putUnpaid(ctx context.Context, set once, key string, milliseconds int64) error {
	// A client that hangs up halfway must not leave entries that nothing will displace.
	ctx, cancel := s.caller.Detach(ctx)
	defer cancel()
	index := onceForList{redis.NewStringSliceCmd(ctx, "eval", indexScript, 1, s.prefix+unpaidIndex, key, milliseconds, s.unpaidCapacity)}
	execErr := s.sendTogether(ctx, []redis.Cmder{set, index})
	if wasRefused(index.Err()) {
		s.indexRefusedAt.Store(new(time.Now()))
	} else if index.Err() != nil {
		_ = s.failed(ctx, index, index.Err())
	}
	var deletes []redis.Cmder
	for _, displaced := range index.Val() {
		if displaced != key { // or an earlier Put of this key would cost this one
			deletes = append(deletes, once{redis.NewStringCmd(ctx, "getdel", s.entryKey(displaced))})
		}
	}
	if len(deletes) > 0 {
		_ = s.sendTogether(ctx, deletes)
	}
	if set.Val() == "OK" {
		return nil
	}
	return s.failed(ctx, set, cmp.Or(set.Err(), execErr, errNoReply))
}
