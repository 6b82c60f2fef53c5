package challenge

import (
	"context"
	"fmt"

	"github.com/captcha/captcha/internal/state/hooks"
)

// Price is what one challenge costs. It is fixed when the challenge is issued,
// and stored with it. The zero value is no price.
type Price struct {
	// Step is its place on the front end's scale, from 1.
	Step int `json:"step"`
	// Units multiplies the work of a [Scalable] kind. It is 0 for any other.
	Units int `json:"units"`
}

// Draw is a challenge that is about to be issued, for a [Pricer] to see.
type Draw struct {
	// Scope is the challenge's scope.
	Scope string
	// Kind is the kind that was asked for, or else the last of the series. It is
	// on offer for the scope, or empty.
	Kind string
	// Last is the price of the last challenge of the series, if there was one.
	Last Price
	// AfterWrong is set if that one was answered wrongly.
	AfterWrong bool
}

// Decision is a [Pricer]'s reply.
type Decision struct {
	// Kind is the kind to issue. It must be on offer for the scope.
	Kind string
	// Price needs a Step of 1 or more.
	Price Price
	// Reason is a word for what set the step, for [Event.Reason].
	Reason string
}

// Pricer decides the kind and the price of each challenge. Its error refuses the
// challenge, and reaches the caller as it is.
type Pricer func(context.Context, Draw) (Decision, error)

// WithPricer returns a manager like m that asks pricer about every challenge: the
// first of a series, a renewed one, and one that follows a wrong or late answer.
// It knows no challenge and accepts no token that was issued without a price.
// With nil, it returns one that sets no price.
//
// The pricer gets the context of the manager's caller, which can carry who is asking.
func (m *Manager) WithPricer(pricer Pricer) *Manager {
	priced := *m
	priced.pricer = pricer
	hooks.Of(&priced).HasPricer, hooks.Of(&priced).Cashier = pricer != nil, nil
	return &priced
}

func (m *Manager) decide(ctx context.Context, draw Draw) (Decision, Kind, error) {
	kind, err := m.kindFor(draw.Scope, draw.Kind)
	if err != nil || m.pricer == nil {
		return Decision{}, kind, err
	}
	decision, err := m.pricer(ctx, draw)
	if err != nil {
		return Decision{}, nil, err
	}
	if decision.Price.Step < 1 || decision.Price.Units < 0 {
		return Decision{}, nil, fmt.Errorf("challenge: the pricer gave step %d and %d units", decision.Price.Step, decision.Price.Units)
	}
	kind, err = m.kindOf(record{scope: draw.Scope, kind: decision.Kind, price: decision.Price})
	return decision, kind, err
}

// kindOf returns a record's kind with the record's amount of work.
func (m *Manager) kindOf(r record) (Kind, error) {
	kind, err := m.kindFor(r.scope, r.kind)
	if err != nil || r.price.Units == 0 {
		return kind, err
	}
	scalable, ok := kind.(Scalable)
	if !ok {
		return nil, fmt.Errorf("%w: %q has no work for a price to multiply", ErrKind, kind.Name())
	}
	return scalable.Scaled(r.price.Units), nil
}
