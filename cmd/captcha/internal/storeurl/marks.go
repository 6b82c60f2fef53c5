package storeurl

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/captcha/captcha/store"
)

const noMarksWarning = "the store cannot keep marks, so challenges are stored instead of sealed; give its account these rights, and restart"

// markRights are what a Redis account needs for marks, and for the bound on the challenges
// that are stored. An SQL account that passes the probe has all that it needs.
const markRights = "+eval +time +pttl +pexpire +unlink +zadd +zcount +zremrangebyrank +zscore +lindex +llen +lpop +rpush"

// ProbeMarks brings the warning of [Backend.CreateSet] forward to the start. After any
// other failure, the first sealed challenge asks again.
func (b *Backend) ProbeMarks(ctx context.Context) {
	if b.memory == nil {
		_ = b.CreateSet(ctx, "probe", time.Minute)
	}
}

var _ store.Marker = (*Backend)(nil)

// CreateSet implements [store.Marker]. If the store is none, the error wraps [errors.ErrUnsupported].
// The first such error, which makes managers store their challenges, is logged.
func (b *Backend) CreateSet(ctx context.Context, set string, ttl time.Duration) error {
	marker, err := b.marker()
	if err == nil {
		err = marker.CreateSet(ctx, set, ttl)
	}
	if errors.Is(err, errors.ErrUnsupported) {
		b.noMarksLog.Do(func() {
			b.log.WarnContext(ctx, noMarksWarning, "rights", markRights, "error", b.url.redactNames(err))
		})
	}
	return err
}

// Mark implements [store.Marker]. If the store is none, the error wraps [errors.ErrUnsupported].
func (b *Backend) Mark(ctx context.Context, set, member string, ttl time.Duration, capacity int) error {
	marker, err := b.marker()
	if err != nil {
		return err
	}
	return marker.Mark(ctx, set, member, ttl, capacity)
}

func (b *Backend) marker() (store.Marker, error) {
	if marker, ok := b.Store.(store.Marker); ok {
		return marker, nil
	}
	return nil, fmt.Errorf("the %s store is not a store.Marker: %w", b.name, errors.ErrUnsupported)
}
