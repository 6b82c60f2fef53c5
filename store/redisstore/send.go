package redisstore

import (
	"context"
	"errors"
	"io"
	"net"
	"slices"
	"strings"

	"github.com/redis/go-redis/v9"

	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/store/internal/remote"
)

var errNoReply = errors.New("the client gave neither a reply nor an error")

type command interface {
	redis.Cmder
	Val() string
}

// once is a command that the client does not repeat after a failure. It still
// follows a cluster's redirections, which say that the command did not run.
type once struct{ *redis.StringCmd }

func (once) NoRetry() bool { return true }

// send sends a command, and again after each error that mayRepeat allows.
func (s *Store) send(ctx context.Context, cmd command, mayRepeat func(error) bool) ([]byte, error) {
	err := s.throughPool(ctx, mayRepeat, func() error {
		cmd.SetErr(nil)
		return s.client.Process(ctx, cmd)
	})
	if err == nil {
		return []byte(cmd.Val()), nil
	}
	if errors.Is(err, redis.Nil) {
		return nil, store.ErrNotFound
	}
	return nil, s.failed(ctx, cmd, err)
}

// sendTogether sends commands in one pipeline for each node, and again those that did
// not run. Each keeps its own result; the error is the first of them, or a hook's own.
func (s *Store) sendTogether(ctx context.Context, cmds []redis.Cmder) (execErr error) {
	// In a cluster, one node's share may have run and another's not.
	_ = s.throughPool(ctx, s.didNotRun, func() error {
		execErr = s.pipeline(ctx, cmds)
		cmds = slices.DeleteFunc(slices.Clone(cmds), func(cmd redis.Cmder) bool { return !s.didNotRun(cmd.Err()) })
		if len(cmds) == 0 {
			return nil
		}
		return cmds[0].Err()
	})
	return execErr
}

func (s *Store) pipeline(ctx context.Context, cmds []redis.Cmder) error {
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

// throughPool repeats try until it has had a new connection. Each error that
// mayRepeat allows costs the pool one, and all the pooled ones may be as bad.
func (s *Store) throughPool(ctx context.Context, mayRepeat func(error) bool, try func() error) error {
	err := try()
	if err == nil || !mayRepeat(err) {
		return err
	}
	stats := s.client.PoolStats()
	pooled := stats.TotalConns
	if stats.PipelineStats != nil {
		pooled += stats.PipelineStats.TotalConns
	}
	for range pooled + 1 {
		if err = try(); err == nil || !mayRepeat(err) || ctx.Err() != nil {
			break
		}
	}
	return err
}

// didNotRun reports a command that was never sent, or that a former primary refused.
func (s *Store) didNotRun(err error) bool {
	return s.watched && errors.Is(err, errHungUp) || redis.IsReadOnlyError(err)
}

// wasCut reports a connection that ended under a command, which may have run.
func wasCut(err error) bool {
	if failure, ok := errors.AsType[*net.OpError](err); ok {
		return failure.Op != "dial" && !failure.Timeout()
	}
	return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF)
}

// wasRefused reports a command that the account may not run or that the server lacks.
func wasRefused(err error) bool {
	return remote.Mentions(err, noPermission...) || remote.Mentions(err, "nknown command", "Unknown Redis command")
}

// failed returns the error to report for a command.
func (s *Store) failed(ctx context.Context, cmd redis.Cmder, err error) error {
	if strings.HasPrefix(err.Error(), "ERR unknown command") { // the rest quotes the key
		return errors.New("the server lacks the command " + strings.ToUpper(cmd.Name()) + "; Redis 6.2 or later is needed, with that command not renamed")
	}
	// A cluster client looks for a failed node's successor only as part of a retry.
	if cluster, ok := s.client.(interface{ ReloadState(context.Context) }); ok && !errors.Is(err, context.Canceled) {
		cluster.ReloadState(ctx)
	}
	return err
}
