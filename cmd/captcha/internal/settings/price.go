package settings

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/captcha/captcha/internal/optionmap"
	"github.com/captcha/captcha/web"
)

// Price is the table [price].
type Price struct {
	web.Price
	// UnitHashes is as in the options of package captcha.
	UnitHashes int `json:"unit_hashes"`
}

// CheckPrice refuses options that would have no effect.
func (c *Config) CheckPrice() error {
	switch {
	case !c.Auto && len(c.Price) > 0:
		return errors.New("price: it applies only with auto")
	case !c.Auto && len(c.ProviderFiles) > 0:
		return errors.New(providerFileKey + ": it applies only with auto")
	case c.Auto && c.Options["pow"] != nil:
		return errors.New("options.pow: with auto the price sets the work; use unit_hashes in price")
	}
	return nil
}

// ParsePrice decodes the table [price]. Package web checks the values.
func (c *Config) ParsePrice() (Price, error) {
	price, err := c.parsePrice()
	if err != nil {
		return Price{}, fmt.Errorf("price: %w", err)
	}
	return price, nil
}

func (c *Config) parsePrice() (Price, error) {
	// The outer fields hide those that a person writes otherwise than Go holds them.
	var table struct {
		Price
		Period  string         `json:"period"`
		Rules   any            `json:"rules"`
		Hosting []any          `json:"hosting"`
		Flood   map[string]any `json:"flood"`
		Reports map[string]any `json:"reports"`
	}
	if _, isMisplaced := c.Price[providerFileKey]; isMisplaced {
		return Price{}, errors.New(providerFileKey + " is a setting of its own; in a file, put it above the first table")
	}
	if err := c.Price.Fill(&table); err != nil {
		return Price{}, err
	}
	price := table.Price
	var period Duration
	var rulesErr, hostingErr error
	periodErr := period.UnmarshalText([]byte(cmp.Or(table.Period, "0")))
	price.Period = period.Duration
	price.Rules, rulesErr = c.parseRules(table.Rules)
	price.Hosting, hostingErr = c.parseHosting(table.Hosting)
	if price.HostingSteps > 0 && len(c.ProviderFiles) == 0 {
		return Price{}, within("hosting_steps", errNoProviders)
	}
	return price, cmp.Or(
		within("period", periodErr), within("rules", rulesErr), within("hosting", hostingErr),
		within("flood", optionmap.Map(table.Flood).Fill(&price.Flood)),
		within("reports", optionmap.Map(table.Reports).Fill(&price.Reports)),
		refuseZero(c.Price, "hoard_steps", "reserved_fallbacks", "hosting_steps"),
		within("flood", refuseZero(table.Flood, "known_steps", "known_passes")),
		within("reports", refuseZero(table.Reports, "max_clients", "network_abuse", "provider_abuse", "steps")),
	)
}

func (c *Config) parseHosting(list []any) ([]uint32, error) {
	if list != nil && len(list) == 0 {
		return nil, errors.New("an empty list would mean the default one; for none, set hosting_steps to -1")
	}
	var numbers []uint32
	for i, entry := range list {
		number, err := c.parseProvider(entry)
		if err != nil {
			return nil, fmt.Errorf("entry %d: %w", i+1, err)
		}
		numbers = append(numbers, number)
	}
	return numbers, nil
}

// refuseZero is for keys whose 0 reads as "none", which package web would take for the default.
func refuseZero(table map[string]any, keys ...string) error {
	for _, key := range keys {
		if fmt.Sprint(table[key]) == "0" {
			return fmt.Errorf("%s: write -1 for none, or leave the key out for the default", key)
		}
	}
	return nil
}

// within puts a key before an error, if there is one.
func within(key string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", key, err)
}
