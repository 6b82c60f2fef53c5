package hooks

import (
	"context"

	"github.com/captcha/captcha/internal/state/window"
)

// Cashier is a price that counts a challenge when it is paid. A sealed challenge is
// priced by it alone, and a stored one by the manager's pricer.
type Cashier interface {
	// Quote prices a sealed challenge, and writes nothing. Its error refuses the challenge.
	Quote(context.Context, Order) (Bill, error)
	// AdmitGuess comes before a sealed challenge without work is judged. Its error
	// refuses the guess, and refund is called if there turns out to be nothing to judge.
	AdmitGuess(context.Context, Bill) (refund func(), err error)
	// Settle counts a challenge that has been spent. A stored one has no Payer.
	Settle(ctx context.Context, bill Bill, isRight bool) Receipt
}

// Order is a sealed challenge that is about to be issued.
type Order struct {
	// Kind is empty for the default.
	Scope, Kind string
	// LastPayer is that of the last challenge of the series, if there was one.
	LastPayer []byte
	// Canary, if not nil, is read with the client's counts. OnLoss is called if it is zero.
	Canary *window.Count
	OnLoss func()
}

// Bill is what one challenge costs, and whom.
type Bill struct {
	Scope, Kind string
	Step, Units int
	// Credit is the units that were paid before the price rose.
	Credit int
	// Payer is the cashier's own, and is sealed into the id.
	Payer []byte
	// Reason says what set the step. It is not kept.
	Reason string
}

// Receipt is what follows from a right answer: a pass with its reference, or the rest to pay.
type Receipt struct {
	Reference string
	Rest      *Bill
}
