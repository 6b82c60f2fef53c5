package service

import (
	"cmp"

	"github.com/captcha/captcha"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/cmd/captcha/internal/settings"
	"github.com/captcha/captcha/web"
)

// defaultSteps is how many steps [web.Price] has unless it is given some.
const defaultSteps = 5

// priceSteps returns the number of steps of a price that has been checked, or 0 without one.
func priceSteps(c *settings.Config) int {
	price, err := c.ParsePrice()
	if !c.Auto || err != nil {
		return 0
	}
	return cmp.Or(len(price.Steps), defaultSteps)
}

// newAutoRoutes gives a site the recommended set-up. Its kinds are the puzzles.
func (s *Service) newAutoRoutes(site *site, manager challenge.Options, routes web.Options) (*web.Handler, error) {
	price, err := s.config.ParsePrice()
	if err != nil {
		return nil, err
	}
	price.Account = s.accountReader(site)
	if s.providers != nil {
		price.Provider = s.providers.Lookup
	}
	routes.Price = &price.Price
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
