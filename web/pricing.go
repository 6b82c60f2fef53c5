package web

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"sync"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/front/clientaddr"
	"github.com/captcha/captcha/internal/front/price"
	"github.com/captcha/captcha/internal/front/problem"
	"github.com/captcha/captcha/internal/option"
	"github.com/captcha/captcha/internal/state/hooks"
)

// ErrNoFallback is the [Refusal] of a browser that can do no proof of work, once
// the fallbacks of its [Price] are used up.
var ErrNoFallback = errors.New("web: no puzzle without work is left for now")

// pricing joins package price to requests and to the manager.
type pricing struct {
	options *Options
	policy  *price.Policy
	ledger  *price.Ledger
	kinds   price.Kinds
	clients *clientaddr.Resolver
	manager *challenge.Manager // asks this pricing
	// loginScopes holds the scopes of the logins, as asked.
	loginScopes sync.Map
}

func (h *Handler) newPricing() *pricing {
	p := &pricing{options: &h.options, policy: h.options.Price.policy(), kinds: h.wording.sample, clients: h.clients}
	p.ledger = price.NewLedger(p.policy, h.settings.Store, h.settings.Namespace, h.settings.Now, h.reportCounting)
	p.manager = h.manager.WithPricer(p.priceStored)
	hooks.Of(p.manager).Cashier = p
	return p
}

func checkPricedKinds(check *option.Checker, all []challenge.Kind, kinds price.Kinds) {
	withWork := 0
	for _, kind := range all {
		if kinds.RoleOf(kind.Name()) != price.Fallback {
			withWork++
			if _, ok := kind.(challenge.Scalable); !ok {
				check.Failf("Price", "the work of %q cannot be multiplied: it is not a challenge.Scalable", kind.Name())
			}
		}
	}
	if withWork == 0 {
		check.Failf("Price", "the manager has no kind with a proof of work, such as pow")
	}
}

// visit is one request to the challenge routes. It reaches the price in the context.
type visit struct {
	r *http.Request
	// asked is the scope of a new series, before [Options.Scope].
	asked string
	// scope and quote are those of the challenge just priced.
	scope string
	quote price.Quote
}

type visitKey struct{}

func (v *visit) context() context.Context { return context.WithValue(v.r.Context(), visitKey{}, v) }

// visitOf has no request where the application calls the manager itself.
func visitOf(ctx context.Context) *visit {
	if v, ok := ctx.Value(visitKey{}).(*visit); ok {
		return v
	}
	return new(visit)
}

func (p *pricing) isLogin(scope string) bool {
	_, found := p.loginScopes.Load(scope)
	return found
}

// payerOf returns whom r is counted against, or the refusal of a rule.
func (p *pricing) payerOf(r *http.Request, atLogin bool) (price.Payer, error) {
	payer, options := price.Payer{Addr: p.clients.Addr(r), AtLogin: atLogin}, p.options.Price
	if options.Provider != nil {
		payer.Provider = options.Provider(payer.PlainAddr())
	}
	if p.policy.RuleFor(payer).Deny {
		return payer, problem.New(http.StatusForbidden, problem.Denied, "this site accepts no requests from your network").Because(ErrDenied)
	}
	if options.Account != nil {
		payer.Account = price.AccountOf(options.Account(r))
	}
	return payer, nil
}

// ticketFor gathers what the request says of a new challenge's price.
func (p *pricing) ticketFor(v *visit, scope, kind string) (ticket price.Ticket, err error) {
	p.clients.WarnOfUntrustedProxy(v.r, p.options.logger())
	if ticket.Payer, err = p.payerOf(v.r, p.isLogin(cmp.Or(v.asked, scope))); err != nil {
		p.emitRefusal(scope, kind, price.ByRule)
	} else if raise := p.options.Price.Raise; raise != nil {
		ticket.Raised = raise(v.r, scope)
	}
	return ticket, err
}

// uncounted is the price of what the application issues itself.
func uncounted() price.Quote { return price.Quote{Step: 1, Own: 1, Reason: price.ByApplication} }

// priceStored is the manager's [challenge.Pricer].
func (p *pricing) priceStored(ctx context.Context, draw challenge.Draw) (challenge.Decision, error) {
	v := visitOf(ctx)
	bill := p.billFor(v, draw.Scope, draw.Kind, uncounted())
	if v.r != nil {
		ticket, err := p.ticketFor(v, draw.Scope, bill.Kind)
		if err == nil && bill.Units == 0 { // whether the kind is a fallback does not depend on the step
			_, err = p.takeFallback(ctx, ticket.Payer, draw.Scope, bill.Kind)
		}
		if err != nil {
			return challenge.Decision{}, err
		}
		count := int32(1)
		if draw.AfterWrong {
			count++
		}
		series := p.policy.QuoteOf(draw.Last.Step, draw.Last.Units, p.kinds.RoleOf(draw.Kind))
		bill = p.billFor(v, draw.Scope, draw.Kind, p.ledger.IssueStored(ctx, ticket, count, series))
	}
	return challenge.Decision{Kind: bill.Kind, Price: challenge.Price{Step: bill.Step, Units: bill.Units}, Reason: bill.Reason}, nil
}

// countLastWrong counts the wrong answer that ends a stored series. The others count with the challenge that follows.
func (p *pricing) countLastWrong(r *http.Request) {
	if payer, err := p.payerOf(r, false); err == nil {
		p.ledger.IssueStored(r.Context(), price.Ticket{Payer: payer}, 1, price.Quote{})
	}
}

// billFor fills in the kind, unless one is asked for, and the units for a quote.
func (p *pricing) billFor(v *visit, scope, kind string, quote price.Quote) hooks.Bill {
	v.scope, v.quote = scope, quote
	if kind == "" {
		kind = p.kinds.Default(p.manager.Kinds(scope), p.policy.WantsPuzzle(quote))
	}
	return hooks.Bill{Scope: scope, Kind: kind, Step: quote.Step, Units: p.policy.Units(quote, p.kinds.RoleOf(kind)), Reason: quote.Reason}
}

func (p *pricing) takeFallback(ctx context.Context, payer price.Payer, scope, kind string) (refund func(), err error) {
	refund, refused := p.ledger.TakeFallback(ctx, payer)
	if refused != nil {
		p.emitRefusal(scope, kind, refused.Reason)
		return nil, noFallback(refused)
	}
	return refund, nil
}

func (p *pricing) emitRefusal(scope, kind, reason string) {
	p.manager.Emit(challenge.Event{Type: challenge.EventRefused, Kind: kind, Reason: reason, Scope: scope})
}

func noFallback(refused *price.NoFallback) error {
	return problem.New(http.StatusTooManyRequests, problem.NoFallback, "no puzzle without work is left for now: ask for a kind with work, or come back later").
		RetryIn(refused.Wait).Because(ErrNoFallback)
}

// choices returns the kinds to show beside a visit's challenge, and the fallbacks for
// a browser that cannot do its work.
func (p *pricing) choices(v *visit, c *challenge.Challenge) (kinds, fallbacks []string) {
	offered := p.manager.Kinds(v.scope)
	if p.policy.HasFallbacks() {
		fallbacks = p.kinds.WithRoles(offered, price.Fallback)
	}
	if c.Prompt.Work == nil {
		return append(fallbacks, p.kinds.WithRoles(offered, price.WorkAlone)...), nil
	}
	return p.kinds.Choices(offered, p.policy.WantsPuzzle(v.quote)), fallbacks
}
