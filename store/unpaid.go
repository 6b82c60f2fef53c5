package store

import "context"

type unpaidKey struct{}

// Unpaid returns a context for a Put that anybody can cause for free, such as that
// of a stored challenge. Such entries have a bounded room and displace only one
// another, oldest first, so a flood of them costs no other entry, mark or count.
// Get and Take find them as any other. Write a key always as unpaid, or never.
//
// A store that knows nothing of this treats the Put as any other.
func Unpaid(ctx context.Context) context.Context { return context.WithValue(ctx, unpaidKey{}, true) }

// IsUnpaid reports whether ctx comes from [Unpaid].
func IsUnpaid(ctx context.Context) bool { return ctx.Value(unpaidKey{}) != nil }
