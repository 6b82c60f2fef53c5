package web

import (
	"errors"
	"fmt"
	"net/netip"
)

// ErrDenied is the [Refusal] of a client that a [Rule] denies.
var ErrDenied = errors.New("web: this network is denied")

// Rule treats some clients apart. It has either a Prefix or a Provider, and says what
// happens to them.
type Rule struct {
	// Prefix matches the addresses in it.
	Prefix netip.Prefix `json:"prefix,omitzero"`
	// Provider matches the addresses of an autonomous system, by [Price.Provider].
	Provider uint32 `json:"provider,omitempty"`

	// Exempt clients are always at the first step, and count towards no flood.
	Exempt bool `json:"exempt,omitempty"`
	// Crowd gives each address the allowances of so many clients, as for an office or a
	// phone carrier. It is no stranger in a flood, and counts towards none.
	Crowd int `json:"crowd,omitempty"`
	// Step is the least that they pay, counted from 1. It may go with Crowd.
	Step int `json:"step,omitempty"`
	// Deny gives them no challenge and accepts no token from them. The reply is 403.
	Deny bool `json:"deny,omitempty"`
}

// Every challenge is matched against all rules, so there cannot be very many.
const maxRules, maxCrowd = 10_000, 1_000_000

func checkRules(rules []Rule, steps int, hasProviders bool) error {
	if len(rules) > maxRules {
		return fmt.Errorf("there are %d and the limit is %d", len(rules), maxRules)
	}
	for i, rule := range rules {
		if err := rule.check(steps, hasProviders); err != nil {
			return fmt.Errorf("rule %d %w", i+1, err)
		}
	}
	return nil
}

func (r Rule) check(steps int, hasProviders bool) error {
	switch isPriced := r.Crowd != 0 || r.Step != 0; {
	case r.Prefix.IsValid() == (r.Provider != 0):
		return errors.New("needs either a prefix or a provider")
	case r.Prefix.Addr().Is4In6():
		return errors.New("has an IPv4 prefix in IPv6 form; write it as IPv4")
	case r.Provider != 0 && !hasProviders:
		return errors.New("names a provider, and the providers of addresses are not known")
	case !r.Exempt && !r.Deny && !isPriced:
		return errors.New("does nothing: set exempt, crowd, step or deny")
	case r.Exempt && r.Deny, (r.Exempt || r.Deny) && isPriced:
		return errors.New("contradicts itself: exempt and deny each stand alone")
	case r.Crowd < 0 || r.Crowd > maxCrowd:
		return fmt.Errorf("has a crowd of %d, which is outside 1 to %d", r.Crowd, maxCrowd)
	case r.Step < 0 || r.Step > steps:
		return fmt.Errorf("has step %d, which is outside 1 to %d", r.Step, steps)
	}
	return nil
}
