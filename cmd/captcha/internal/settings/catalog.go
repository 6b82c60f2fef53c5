package settings

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/optionmap"
	"github.com/captcha/captcha/kinds"
)

// Catalog builds each kind that the config names once, for all sites.
type Catalog struct {
	options map[string]optionmap.Map
	built   map[string]challenge.Kind
}

// NewCatalog checks every table of options, even one that no site offers.
func NewCatalog(options map[string]optionmap.Map) (*Catalog, error) {
	c := &Catalog{options: options, built: map[string]challenge.Kind{}}
	for _, name := range slices.Sorted(maps.Keys(options)) {
		if _, err := c.kind(name); err != nil {
			return nil, fmt.Errorf("options.%s: %w", name, err)
		}
	}
	return c, nil
}

// defaultKinds does not grow with the registry: a new release must not show a
// new kind to a site's visitors unless the site names it.
const defaultKinds = "classic vro handwritten twostep tgc audio pow"

// defaultPuzzles are those of auto.
const defaultPuzzles = "classic audio"

// Kinds returns the kinds of the given names, or for nil the default ones.
func (c *Catalog) Kinds(names []string, auto bool) ([]challenge.Kind, error) {
	if names == nil && auto {
		names = strings.Fields(defaultPuzzles)
	} else if names == nil {
		names = strings.Fields(defaultKinds)
	}
	var offered []challenge.Kind
	for i, name := range names {
		kind, err := c.kind(name)
		if err != nil {
			return nil, err
		}
		if slices.Contains(names[:i], name) {
			return nil, fmt.Errorf("%q is listed twice", name)
		}
		offered = append(offered, kind)
	}
	return offered, nil
}

func (c *Catalog) kind(name string) (challenge.Kind, error) {
	if kind, ok := c.built[name]; ok {
		return kind, nil
	}
	if _, renamed := c.options[name]["name"]; renamed {
		return nil, errors.New(`unknown key "name": the table's own name names the kind`)
	}
	// "vro+pow" takes the options of vro and of pow, and then its own.
	settings := optionmap.Map{}
	base, hasPow := strings.CutSuffix(name, "+pow")
	if hasPow {
		settings["pow"] = map[string]any(c.options["pow"])
		maps.Copy(settings, c.options[base])
	}
	maps.Copy(settings, c.options[name])
	if other, ok := settings["kind"]; ok {
		base = fmt.Sprint(other)
		delete(settings, "kind")
	}
	if hasPow {
		base += "+pow"
	}
	settings["name"] = name
	kind, err := kinds.Builtin().NewFromMap(base, settings)
	if err == nil {
		c.built[name] = kind
	}
	return kind, err
}
