package web

import (
	"cmp"
	"context"
	"errors"
	"net/http"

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
}

func (h *Handler) newPricing() *pricing {
	p := &pricing{options: &h.options, policy: h.options.Price.policy(), kinds: h.wording.sample, clients: h.clients}
	p.ledger = price.NewLedger(p.policy, h.sharedCounts(), h.settings.Now)
	p.manager = h.manager.WithPricer(p.decide)
	hooks.Of(p.manager).FromHandler = true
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

// visit is one request to the challenge routes. It reaches the pricer in the context.
type visit struct {
	r *http.Request
	// scope is that of the challenge just priced, which a renewal or an answer does not name.
	scope string
	quote price.Quote
}

type visitKey struct{}

func (v *visit) context() context.Context { return context.WithValue(v.r.Context(), visitKey{}, v) }

// decide is the manager's [challenge.Pricer].
func (p *pricing) decide(ctx context.Context, draw challenge.Draw) (challenge.Decision, error) {
	v, isVisit := ctx.Value(visitKey{}).(*visit)
	if !isVisit { // the application calls the manager itself
		return p.decision(draw, price.Quote{Step: 1, Reason: price.ByApplication}), nil
	}
	count := int32(1)
	if draw.AfterWrong {
		count++
	}
	// Whether the kind is a fallback does not depend on the step.
	issued, err := p.charge(v.r, count, draw.Scope, p.decision(draw, price.Quote{Step: 1}).Kind)
	if err != nil {
		return challenge.Decision{}, err
	}
	facts := price.Facts{Issued: issued, Series: draw.Last.Step}
	if raise := p.options.Price.Raise; raise != nil {
		facts.Raised = raise(v.r, draw.Scope)
	}
	v.scope, v.quote = draw.Scope, p.policy.Quote(facts)
	return p.decision(draw, v.quote), nil
}

// decision fills in the kind and the units for a quote.
func (p *pricing) decision(draw challenge.Draw, quote price.Quote) challenge.Decision {
	kind := cmp.Or(draw.Kind, p.kinds.Default(p.manager.Kinds(draw.Scope), p.policy.WantsPuzzle(quote)))
	return challenge.Decision{Kind: kind, Price: challenge.Price{Step: quote.Step, Units: p.policy.Units(quote, p.kinds.RoleOf(kind))}, Reason: quote.Reason}
}

// charge counts challenges against r's client, and for a kind without work takes a
// fallback from its allowance.
func (p *pricing) charge(r *http.Request, count int32, scope, kind string) (price.Counts, error) {
	p.clients.WarnOfUntrustedProxy(r, p.options.logger())
	issued, refused := p.ledger.Record(r.Context(), p.clients.Addr(r), count, p.kinds.RoleOf(kind) == price.Fallback)
	if refused != nil {
		p.manager.Emit(challenge.Event{Type: challenge.EventRefused, Kind: kind, Reason: refused.Reason, Scope: scope})
		return issued, noFallback(refused)
	}
	return issued, nil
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
