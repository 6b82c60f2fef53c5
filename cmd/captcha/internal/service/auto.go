package service

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/captcha/captcha"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/web"
)

// priceOptions are the keys of the table [price].
type priceOptions struct {
	web.Price
	Period     string `json:"period"`
	UnitHashes int    `json:"unit_hashes"`
}

// checkPrice refuses options that would have no effect.
func (c *Config) checkPrice() error {
	switch {
	case !c.Auto && len(c.Price) > 0:
		return errors.New("price: it applies only with auto")
	case c.Auto && c.Options["pow"] != nil:
		return errors.New("options.pow: with auto the price sets the work; use unit_hashes in price")
	}
	return nil
}

// defaultSteps is how many steps [web.Price] has unless it is given some.
const defaultSteps = 5

// priceSteps returns the number of steps of a price that has been checked, or 0 without one.
func (c *Config) priceSteps() int {
	var price priceOptions
	if !c.Auto || c.Price.Fill(&price) != nil {
		return 0
	}
	return cmp.Or(len(price.Steps), defaultSteps)
}

// newAutoRoutes gives a site the recommended set-up. Its kinds are the puzzles.
func (c *Config) newAutoRoutes(manager challenge.Options, routes web.Options) (*web.Handler, error) {
	var price priceOptions
	if err := c.Price.Fill(&price); err != nil {
		return nil, fmt.Errorf("price: %w", err)
	}
	var period Duration
	if err := period.UnmarshalText([]byte(cmp.Or(price.Period, "0"))); err != nil {
		return nil, fmt.Errorf("price: period: %w", err)
	}
	price.Price.Period, routes.Price = period.Duration, &price.Price
	puzzles := manager.Kinds
	manager.Kinds = nil
	return captcha.New(&captcha.Options{Puzzles: puzzles, UnitHashes: price.UnitHashes, Manager: manager, Web: routes})
}

func newFixedRoutes(options challenge.Options, routes web.Options) (*web.Handler, error) {
	manager, err := challenge.NewManager(&options)
	if err != nil {
		return nil, err
	}
	return web.New(manager, &routes)
}

// hasBareWorkBesidePuzzle reports the set-up in which people solve puzzles and bots need not.
func hasBareWorkBesidePuzzle(kinds []challenge.Kind) bool {
	bare := 0
	for _, kind := range kinds {
		if kind.Generate(challenge.Seed{}).Prompt().Input == challenge.InputNone {
			bare++
		}
	}
	return bare > 0 && bare < len(kinds)
}
