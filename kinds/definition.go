package kinds

import (
	"cmp"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/option"
	"github.com/captcha/captcha/internal/optionmap"
)

// Definition is a row of a [Registry]. [Define] makes one.
type Definition struct {
	name, about string
	// presets return a pointer to an Options struct. That of "" is the zero value.
	presets   map[string]func() any
	construct func(options any) (challenge.Kind, error)
}

// Preset is a named set of a kind's options, which the key "preset" picks.
type Preset[O any] struct {
	// Name is the key's value.
	Name string
	// Options returns a new copy at each call.
	Options func() *O
}

// Define describes a kind by its name, a few words for help texts, and its
// package's New, whose options are a struct.
func Define[O any, K challenge.Kind](name, about string, construct func(*O) (K, error), presets ...Preset[O]) Definition {
	d := Definition{name: name, about: about, presets: map[string]func() any{"": func() any { return new(O) }}}
	for _, preset := range presets {
		if preset.Name == "" || preset.Options == nil {
			return Definition{name: name}
		}
		d.presets[preset.Name] = func() any { return cmp.Or(preset.Options(), new(O)) }
	}
	if construct != nil && reflect.TypeFor[O]().Kind() == reflect.Struct {
		d.construct = func(options any) (challenge.Kind, error) { return construct(options.(*O)) }
	}
	return d
}

func (d Definition) check() error {
	if err := option.CheckName(d.name); err != nil {
		return err
	}
	if strings.HasSuffix(d.name, "+"+powKey) {
		return fmt.Errorf("the name %q ends in +%s, which adds a proof of work to any kind", d.name, powKey)
	}
	if d.construct == nil {
		return fmt.Errorf("%s needs a constructor whose options are a struct, and a name and options for each preset", d.name)
	}
	if _, taken := optionmap.Fields(d.presets[""]())[powKey]; taken {
		return fmt.Errorf("%s has an option %q, which is the key that adds a proof of work", d.name, powKey)
	}
	return nil
}

func (d Definition) presetNames() string {
	return strings.Join(slices.Sorted(maps.Keys(d.presets))[1:], ", ")
}

func (d Definition) keys() map[string]string {
	keys := map[string]string{nameKey: "text"}
	for key, field := range optionmap.Fields(d.presets[""]()) {
		keys[key] = optionmap.Describe(field.Type())
	}
	if names := d.presetNames(); names != "" {
		keys[presetKey] = "one of " + names
	}
	return keys
}

// build uses up the keys of given.
func (d Definition) build(given optionmap.Map) (challenge.Kind, error) {
	options, name, err := d.fill(given)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", d.name, err)
	}
	kind, err := d.construct(options)
	if err != nil {
		return nil, err
	}
	if option.IsNil(kind) {
		return nil, fmt.Errorf("%s: its constructor returned neither a kind nor an error", d.name)
	}
	if err := optionmap.CheckAllRead(options); err != nil {
		return nil, fmt.Errorf("%s: %w", d.name, err)
	}
	if kind.Name() == name {
		return kind, nil
	}
	if err := option.CheckName(name); err != nil {
		return nil, fmt.Errorf("%s: option %s: %w", d.name, nameKey, err)
	}
	return renamed{kind, name}, nil
}

// fill returns the Options struct, and the name that the kind is to have.
func (d Definition) fill(given optionmap.Map) (options any, name string, err error) {
	options = d.presets[""]()
	if value, chosen := given[presetKey]; chosen && d.presetNames() != "" {
		preset := fmt.Sprint(value)
		if d.presets[preset] == nil {
			preset = option.Lowered(preset)
		}
		if preset == "" || d.presets[preset] == nil {
			return nil, "", fmt.Errorf("option %s: %.70q is not one of %s", presetKey, preset, d.presetNames())
		}
		options = d.presets[preset]()
		delete(given, presetKey)
	}
	if err := optionmap.Assign(&name, given[nameKey]); err != nil {
		return nil, "", fmt.Errorf("option %s: %w", nameKey, err)
	}
	if _, hasField := optionmap.Fields(options)[nameKey]; !hasField {
		delete(given, nameKey)
	}
	return options, cmp.Or(name, d.name), given.Fill(options)
}

// renamed gives a name to a kind that has no option for one.
type renamed struct {
	challenge.Kind
	name string
}

func (k renamed) Name() string { return k.name }

func (k renamed) Label(language string) string {
	if labeled, ok := k.Kind.(challenge.Labeled); ok {
		return labeled.Label(language)
	}
	return ""
}

func (k renamed) Borderline(seed challenge.Seed) (near, wrong []string) {
	if tolerant, ok := k.Kind.(challenge.Tolerant); ok {
		return tolerant.Borderline(seed)
	}
	return nil, nil
}
