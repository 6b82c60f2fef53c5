package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/optionmap"
	"github.com/captcha/captcha/internal/userfile"
	"github.com/captcha/captcha/kinds"
)

// kindFlags are the flags that choose a kind and its options.
type kindFlags struct {
	name, json string
	pairs      [][2]string
	material   map[string][]string
}

// addKindFlags adds them to a command. A command for only one kind gets just
// the material that kind takes; otherwise --kind is required.
func addKindFlags(flags *flagSet, onlyKind string) *kindFlags {
	k := &kindFlags{material: map[string][]string{}}
	choices := strings.Join(kinds.Builtin().Names(), ", ") + "; KIND+pow adds a proof of work"
	flags.StringVar(&k.name, "kind", onlyKind, "the `KIND`: "+cmp.Or(onlyKind, choices))
	flags.StringVar(&k.json, "options", "", "the kind's options as a `JSON` object, or the path of a file that holds one")
	flags.Func("option", "one option as `KEY=VALUE`; repeat it for more (\"captcha kinds KIND\" lists them)", func(pair string) error {
		key, value, ok := strings.Cut(pair, "=")
		if !ok {
			return errors.New("want KEY=VALUE")
		}
		k.pairs = append(k.pairs, [2]string{strings.TrimSpace(key), value})
		return nil
	})
	flags.Func("language", "the BCP 47 `TAG` of the instruction, and of the speech for audio", func(tag string) error {
		k.pairs = append(k.pairs, [2]string{"language", tag})
		return nil
	})
	for key, what := range map[string]string{
		"fonts":       "fonts: a file or a folder",
		"words":       "word list: a file or a folder",
		"pictures":    "picture bank: a folder with its bank.txt",
		"backgrounds": "background pictures: a file or a folder",
		"voices":      "recordings: a folder",
		"corpus":      "handwriting, from \"captcha corpus build\": a file or a folder",
	} {
		if options, err := kinds.Builtin().Options(onlyKind); err == nil && options[key] == "" {
			continue
		}
		flags.Func(key, "the `PATH` of your own "+what, func(path string) error {
			k.material[key] = append(k.material[key], path)
			return nil
		})
	}
	return k
}

// build makes the kind. Its errors are usage errors.
func (k *kindFlags) build() (challenge.Kind, error) {
	if k.name == "" {
		return nil, usagef("--kind is required: one of %s", strings.Join(kinds.Builtin().Names(), ", "))
	}
	settings, err := k.settings()
	if err != nil {
		return nil, err
	}
	kind, err := kinds.Builtin().NewFromMap(k.name, settings)
	if err != nil {
		return nil, usageError{err}
	}
	return kind, nil
}

// settings gathers the options from all the flags.
func (k *kindFlags) settings() (optionmap.Map, error) {
	settings, err := readSettings(k.json)
	if err != nil {
		return nil, usagef("--options: %w", err)
	}
	for _, pair := range k.pairs {
		settings.Set(pair[0], pair[1])
	}
	for key, paths := range k.material {
		settings[key] = paths
	}
	return settings, nil
}

func readSettings(jsonOrPath string) (optionmap.Map, error) {
	if text := strings.TrimSpace(jsonOrPath); text == "" || text[0] == '{' {
		return optionmap.Parse(text)
	}
	if _, err := os.Stat(jsonOrPath); err != nil {
		return nil, err
	}
	dir := filepath.Dir(jsonOrPath)
	text, err := userfile.ReadText(os.DirFS(dir), filepath.Base(jsonOrPath))
	if err != nil {
		return nil, err
	}
	if strings.TrimSpace(text) == "" {
		return nil, fmt.Errorf("%s: the file is empty", jsonOrPath)
	}
	settings, err := optionmap.Parse(text)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", jsonOrPath, err)
	}
	settings.Rebase(dir)
	return settings, nil
}
