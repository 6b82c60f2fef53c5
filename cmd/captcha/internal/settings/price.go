package settings

import (
	"cmp"
	"errors"
	"fmt"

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
	case c.Auto && c.Options["pow"] != nil:
		return errors.New("options.pow: with auto the price sets the work; use unit_hashes in price")
	}
	return nil
}

// ParsePrice decodes the table [price]. Package web checks the values.
func (c *Config) ParsePrice() (Price, error) {
	var table struct {
		Price
		Period string `json:"period"`
	}
	if err := c.Price.Fill(&table); err != nil {
		return Price{}, fmt.Errorf("price: %w", err)
	}
	var period Duration
	if err := period.UnmarshalText([]byte(cmp.Or(table.Period, "0"))); err != nil {
		return Price{}, fmt.Errorf("price: period: %w", err)
	}
	table.Price.Period = period.Duration
	return table.Price, nil
}
