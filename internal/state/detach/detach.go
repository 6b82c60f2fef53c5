// Package detach keeps a store call going when its client hangs up.
package detach

import "context"

// Context is [context.WithoutCancel], but keeps the deadline: a client must not
// dodge a write by hanging up, and a store that hangs must not outlast its caller.
func Context(ctx context.Context) (context.Context, context.CancelFunc) {
	if deadline, ok := ctx.Deadline(); ok {
		return context.WithDeadline(context.WithoutCancel(ctx), deadline)
	}
	return context.WithoutCancel(ctx), func() {}
}
