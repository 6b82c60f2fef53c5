// Package hooks is what this module's own packages may do with a challenge.Manager,
// beyond what is exported and so promised for good.
package hooks

import (
	"sync/atomic"

	"github.com/captcha/captcha/internal/state/seal"
)

// Hooks are the private settings of one manager. A copy of the manager has a copy of them.
type Hooks struct {
	// UnderTest is set by package captchatest, for all copies of the manager. Front
	// ends then lift the rate limits that were left at their defaults.
	UnderTest *atomic.Bool
	// HasPricer says that the manager came from WithPricer.
	HasPricer bool
	// Cashier is set if that pricer is a web.Handler's.
	Cashier Cashier
	// Keys seal ids and references, for all copies of the manager.
	Keys *seal.Keyring
}

// Holder is embedded in the manager. It has no exported field or method to promote.
type Holder struct{ held Hooks }

func (h *Holder) hooks() *Hooks { return &h.held }

// Of returns a manager's hooks.
func Of(manager interface{ hooks() *Hooks }) *Hooks { return manager.hooks() }
