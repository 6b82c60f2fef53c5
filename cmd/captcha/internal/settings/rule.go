package settings

import (
	"errors"
	"fmt"
	"net/netip"
	"strings"

	"github.com/captcha/captcha/cmd/captcha/internal/provider"
	"github.com/captcha/captcha/internal/optionmap"
	"github.com/captcha/captcha/web"
)

var errNoProviders = errors.New("it needs provider_file, which tells the providers of addresses")

// parseRules decodes [[price.rules]]. Package web checks that each makes sense.
func (c *Config) parseRules(list any) ([]web.Rule, error) {
	var tables []any
	if optionmap.Assign(&tables, list) != nil {
		return nil, errors.New("want a list of tables, each under [[price.rules]] with two brackets")
	}
	var rules []web.Rule
	for i, table := range tables {
		rule, err := c.parseRule(table)
		if err != nil {
			return nil, fmt.Errorf("rule %d: %w", i+1, err)
		}
		rules = append(rules, rule)
	}
	return rules, nil
}

func (c *Config) parseRule(table any) (web.Rule, error) {
	var given struct {
		web.Rule
		Prefix   string `json:"prefix"`
		Provider any    `json:"provider"`
	}
	keys, ok := table.(map[string]any)
	if !ok {
		return web.Rule{}, errors.New("want a table with a prefix or a provider")
	}
	err := optionmap.Map(keys).Fill(&given)
	if err != nil {
		return web.Rule{}, err
	}
	rule := given.Rule
	if given.Prefix != "" {
		if rule.Prefix, err = parsePrefix(given.Prefix); err != nil {
			return rule, fmt.Errorf("prefix: %w", err)
		}
	}
	if given.Provider != nil {
		if rule.Provider, err = c.parseProvider(given.Provider); err != nil {
			return rule, fmt.Errorf("provider: %w", err)
		}
	}
	return rule, nil
}

// parsePrefix takes a bare address as a prefix of its full length.
func parsePrefix(text string) (netip.Prefix, error) {
	trimmed := strings.TrimSpace(text)
	if addr, err := netip.ParseAddr(trimmed); err == nil {
		return addr.Prefix(addr.BitLen())
	}
	prefix, err := netip.ParsePrefix(trimmed)
	if err != nil {
		return prefix, fmt.Errorf("%.60q is not an IP address or a prefix such as 10.0.0.0/8", text)
	}
	return prefix, nil
}

// parseProvider takes a number, or text such as "AS16509".
func (c *Config) parseProvider(value any) (uint32, error) {
	number, err := provider.ParseNumber(fmt.Sprint(value))
	switch {
	case err != nil:
		return 0, err
	case number == 0:
		return 0, errors.New("no provider has the number 0")
	case len(c.ProviderFiles) == 0:
		return 0, errNoProviders
	}
	return number, nil
}
