package web

import (
	"context"
	"fmt"

	"github.com/captcha/captcha/internal/front/price"
	"github.com/captcha/captcha/internal/option"
	"github.com/captcha/captcha/internal/state/hooks"
)

// Outcome is how a pass turned out.
type Outcome string

// The outcomes.
const (
	Good  Outcome = "good"  // an email was confirmed, an order was paid
	Abuse Outcome = "abuse" // spam, fraud
)

// The errors of [Handler.Report], beside challenge.ErrStore, after which it can be called again.
var (
	// ErrReference is a reference that is damaged, another site's, or too old.
	ErrReference = price.ErrReference
	// ErrReported is a pass that has been reported before. The first report stands.
	ErrReported = price.ErrReported
)

// ReportOptions say what reports do to a [Price]. Each zero field means the default.
type ReportOptions struct {
	// Days is how long a pass can be reported, and a report then counts. 1 to 30, default 7.
	Days int `json:"days,omitempty"`
	// Each GoodPerClient good reports add one client's allowance to the address and to its
	// network, up to MaxClients, and each abuse takes one away. With none left, a client
	// is at the last step. Default 10 and 100; a MaxClients of -1 adds none.
	GoodPerClient int `json:"good_per_client,omitempty"`
	MaxClients    int `json:"max_clients,omitempty"`
	// A network or a provider with at least so many reports of abuse, and fewer good
	// ones, is Steps higher in work alone. Default 3, 20 and 2; -1 turns any off.
	NetworkAbuse  int `json:"network_abuse,omitempty"`
	ProviderAbuse int `json:"provider_abuse,omitempty"`
	Steps         int `json:"steps,omitempty"`
}

func (o *ReportOptions) resolve(check *option.Checker) {
	check.Int("Price.Reports.Days", &o.Days, 7, 1, 30)
	check.Int("Price.Reports.GoodPerClient", &o.GoodPerClient, 10, 1, maxCount)
	check.Amount("Price.Reports.MaxClients", &o.MaxClients, 100, maxCrowd)
	check.Amount("Price.Reports.NetworkAbuse", &o.NetworkAbuse, 3, maxCount)
	check.Amount("Price.Reports.ProviderAbuse", &o.ProviderAbuse, 20, maxCount)
	check.Amount("Price.Reports.Steps", &o.Steps, 2, maxSteps)
}

// Report says how a pass turned out, by the Reference that [Passed] gave. It can be
// called once for each pass, within a week, on any replica. Good reports let a crowd
// behind one address pay as little as one person, and abuse puts its client or account
// at the last step.
func (h *Handler) Report(ctx context.Context, reference string, outcome Outcome) error {
	switch {
	case outcome != Good && outcome != Abuse:
		return fmt.Errorf("web: the outcome %.20q is not %q or %q", outcome, Good, Abuse)
	case h.pricing == nil:
		return fmt.Errorf("%w: there is no price for it to change", ErrReference)
	}
	return h.pricing.ledger.Report(ctx, hooks.Of(h.manager).Keys, reference, outcome == Good)
}
