package kinds

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/optionmap"
	"github.com/captcha/captcha/pow"
)

// Keys that need be no field of a kind's Options.
const (
	nameKey   = "name"
	presetKey = "preset"
	powKey    = "pow"
)

// Registry is a list of kinds that can be built by name. It never changes, so
// it is safe for concurrent use. The zero value is empty.
type Registry struct{ definitions []Definition }

// With returns a registry that has r's kinds and then these. A name that is
// taken or malformed is an error.
func (r Registry) With(definitions ...Definition) (Registry, error) {
	for _, d := range definitions {
		if err := d.check(); err != nil {
			return Registry{}, fmt.Errorf("kinds: %w", err)
		}
		if slices.Contains(r.Names(), d.name) {
			return Registry{}, fmt.Errorf("kinds: two kinds are named %q", d.name)
		}
		r.definitions = append(slices.Clip(r.definitions), d)
	}
	return r, nil
}

// Names lists the kinds, in the order in which they were added.
func (r Registry) Names() []string {
	var names []string
	for _, d := range r.definitions {
		names = append(names, d.name)
	}
	return names
}

// About says in a few English words what a kind is, for help texts. It is empty
// for an unknown name.
func (r Registry) About(name string) string {
	d, _, _ := r.find(name)
	return d.about
}

// Options maps each key of a kind's options to what it takes, such as "a whole number".
func (r Registry) Options(name string) (map[string]string, error) {
	d, _, err := r.find(name)
	if err != nil {
		return nil, err
	}
	keys := d.keys()
	if d.name != powKey {
		keys[powKey] = "true, or an object with the options of pow"
	}
	return keys, nil
}

// New builds a kind, such as "vro" or "vro+pow", with the options in a JSON
// object. Blank options mean the defaults, and an unknown key is an error that
// names it.
func (r Registry) New(name, options string) (challenge.Kind, error) {
	decoded, err := optionmap.Parse(options)
	if err != nil {
		return nil, err
	}
	return r.NewFromMap(name, decoded)
}

// NewFromMap is [Registry.New] for options that a JSON, TOML or YAML decoder has
// read already. It does not change them.
func (r Registry) NewFromMap(name string, options map[string]any) (challenge.Kind, error) {
	d, withWork, err := r.find(name)
	if err != nil {
		return nil, err
	}
	own := optionmap.Map{}
	maps.Copy(own, options)
	_, named := own[nameKey]
	work, err := takeWork(own, withWork)
	if err != nil {
		return nil, fmt.Errorf("%s: option %s: %w", d.name, powKey, err)
	}
	if work != nil && d.name == powKey {
		return nil, errors.New("pow: a proof of work cannot be added to itself; raise the option hashes")
	}
	kind, err := d.build(own)
	if err != nil || work == nil {
		return kind, err
	}
	added := pow.Options{Kind: kind}
	if err := work.Fill(&added); err != nil {
		return nil, fmt.Errorf("%s: option %s: %w", d.name, powKey, err)
	}
	if named {
		added.Name = kind.Name()
	}
	if kind, err = pow.New(&added); err != nil {
		return nil, err
	}
	return kind, nil
}

func (r Registry) find(name string) (_ Definition, withWork bool, _ error) {
	base, withWork := strings.CutSuffix(name, "+"+powKey)
	if i := slices.Index(r.Names(), base); i >= 0 {
		return r.definitions[i], withWork, nil
	}
	return Definition{}, false, fmt.Errorf("unknown kind %.70q; the kinds are %s", name, strings.Join(r.Names(), ", "))
}

// takeWork removes the proof of work from a kind's options. Nil means none.
func takeWork(options optionmap.Map, withWork bool) (optionmap.Map, error) {
	value, given := options[powKey]
	delete(options, powKey)
	work, wanted := optionmap.Map{}, false
	if object, ok := value.(map[string]any); ok {
		maps.Copy(work, object)
		return work, nil
	}
	if given && optionmap.Assign(&wanted, value) != nil {
		err := optionmap.Assign(&work, value)
		return work, err
	}
	if !withWork && !wanted {
		return nil, nil
	}
	return work, nil
}
