package main

import (
	"maps"
	"slices"
	"strings"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/lettering"
	"github.com/captcha/captcha/kinds"
)

// subject is a kind under attack.
type subject struct {
	registry kinds.Registry
	name     string
	spoken   bool
	control  []string // options that are turned off for the control
	attacks  []attack
	respond  func(texts []string) string
}

func (subject subject) controlOptions() map[string]any {
	plain := map[string]any{}
	for _, option := range subject.control {
		plain[option] = challenge.Off
	}
	return plain
}

func onlyText(texts []string) string { return texts[0] }

// tailored holds the attacks that were written for one kind.
func tailored() map[string]subject {
	return map[string]subject{
		"classic":     {control: strings.Fields("tilt warp overlap hollow lines decoys dots"), attacks: textAttacks(oneLine, lettering.DefaultAlphabet(false), 2), respond: onlyText},
		"vro":         {control: strings.Fields("tilt warp hollow lines curves dots"), attacks: vroAttacks(), respond: inLabelOrder},
		"handwritten": {control: strings.Fields("tilt warp lines dots"), attacks: textAttacks(severalLines, strings.ToLower(capitals)+digits, 1), respond: onlyText},
		"tgc":         {control: strings.Fields("distracters min_tilt max_tilt slide"), attacks: tgcAttacks(), respond: firstOfEach},
		"motion":      motionSubject(),
		"twostep":     {control: strings.Fields("distortion"), attacks: labelAttacks(), respond: firstOfEach},
	}
}

// subjects returns the kinds of a registry that a stock program can be set on.
// One without tailored attacks gets those for its media, and as its control has
// every option off that can be.
func subjects(registry kinds.Registry) (all []subject, err error) {
	for _, name := range registry.Names() {
		kind, err := registry.New(name, "")
		if err != nil {
			return nil, err
		}
		puzzle := kind.Generate(challenge.Seed{})
		_, isPicture := puzzle.(challenge.Picture)
		isTyped := puzzle.Prompt().Input == challenge.InputText || puzzle.Prompt().Input == challenge.InputDigits
		s, known := tailored()[name]
		switch {
		case known:
		case isTyped && isPicture:
			s = subject{control: amounts(registry, name), attacks: textAttacks(oneLine, capitals+strings.ToLower(capitals)+digits, 2), respond: onlyText}
		case isTyped && puzzle.Prompt().MediaType == "audio/wav":
			s = subject{control: amounts(registry, name), spoken: true}
		default:
			continue
		}
		s.name, s.registry = name, registry
		all = append(all, s)
	}
	return all, nil
}

// amounts lists the options that a kind lets be turned off.
func amounts(registry kinds.Registry, name string) []string {
	options, _ := registry.Options(name) // the name is the registry's own
	return slices.DeleteFunc(slices.Sorted(maps.Keys(options)), func(key string) bool {
		_, err := registry.NewFromMap(name, map[string]any{key: challenge.Off})
		return err != nil
	})
}
