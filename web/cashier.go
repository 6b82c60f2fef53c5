package web

import (
	"context"

	"github.com/captcha/captcha/internal/front/price"
	"github.com/captcha/captcha/internal/state/hooks"
)

// Quote implements [hooks.Cashier].
func (p *pricing) Quote(ctx context.Context, order hooks.Order) (hooks.Bill, error) {
	v := visitOf(ctx)
	bill := p.billFor(v, order.Scope, order.Kind, uncounted())
	last, _ := price.ParseTicket(order.LastPayer)
	ticket := price.Ticket{Payer: last.Payer, Raised: last.Raised}
	if v.r != nil {
		var err error
		if ticket, err = p.ticketFor(v, order.Scope, bill.Kind); err != nil {
			return bill, err
		}
		ticket.AtLogin = ticket.AtLogin || last.AtLogin
	}
	if ticket.Addr.IsValid() {
		look := p.ledger.Quote(ctx, &ticket, bill.Units == 0, order.Canary)
		if look.CanaryDied {
			order.OnLoss()
		}
		if look.NoFallback != nil { // nobody should solve a puzzle only to hear that it cannot count
			p.emitRefusal(order.Scope, bill.Kind, look.NoFallback.Reason)
			return bill, noFallback(look.NoFallback)
		}
		bill = p.billFor(v, order.Scope, order.Kind, look.Quote)
	}
	bill.Payer = ticket.Marshal()
	return bill, nil
}

// AdmitGuess implements [hooks.Cashier].
func (p *pricing) AdmitGuess(ctx context.Context, bill hooks.Bill) (refund func(), err error) {
	if ticket, _ := price.ParseTicket(bill.Payer); ticket.Addr.IsValid() {
		return p.takeFallback(ctx, ticket.Payer, bill.Scope, bill.Kind)
	}
	return func() {}, nil
}

// Settle implements [hooks.Cashier].
func (p *pricing) Settle(ctx context.Context, bill hooks.Bill, isRight bool) (receipt hooks.Receipt) {
	v := visitOf(ctx)
	ticket, isSealed := price.ParseTicket(bill.Payer)
	switch {
	case isSealed && ticket.Addr.IsValid():
		now, ticketNow, hasRisen := p.ledger.Pay(ctx, price.Payment{Ticket: ticket, Step: bill.Step, HasWork: bill.Units > 0, IsRight: isRight})
		if hasRisen {
			return hooks.Receipt{Rest: p.restOf(v, bill, ticket, now, ticketNow)}
		}
	case !isSealed && isRight && v.r != nil: // a stored record does not say whom it was issued to
		ticket.Payer, _ = p.payerOf(v.r, false)
		p.ledger.PayStored(ctx, price.Payment{Ticket: ticket, Step: bill.Step, HasWork: bill.Units > 0, IsRight: true})
	}
	if isRight {
		receipt.Reference = p.newReference(ctx, ticket.Payer)
	}
	return receipt
}

func (p *pricing) newReference(ctx context.Context, payer price.Payer) string {
	return p.ledger.NewReference(ctx, hooks.Of(p.manager).Keys, payer)
}

// restOf returns what is left to pay of a price that has risen. It asks for no second
// puzzle, and for none of someone who has chosen work in place of one.
func (p *pricing) restOf(v *visit, paid hooks.Bill, then price.Ticket, now price.Quote, ticket price.Ticket) *hooks.Bill {
	role := p.kinds.RoleOf(paid.Kind)
	ticket.SolvedPuzzle = then.SolvedPuzzle || role == price.PuzzleWithWork
	kind := ""
	if role == price.WorkAlone && p.policy.WantsPuzzle(price.Quote{Own: min(max(then.Own, 1), len(p.policy.Steps))}) {
		kind = paid.Kind
	}
	rest := p.billFor(v, paid.Scope, kind, now)
	if ticket.SolvedPuzzle {
		rest.Kind, rest.Units = p.kinds.Default(p.manager.Kinds(paid.Scope), false), p.policy.Units(now, price.PuzzleWithWork)
	}
	rest.Credit, rest.Payer = paid.Credit+paid.Units, ticket.Marshal()
	rest.Units = max(rest.Units-rest.Credit, 1)
	return &rest
}
