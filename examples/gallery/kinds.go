package main

import (
	"maps"
	"strings"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/kinds"
)

// exhibit is a kind and what the gallery says of it.
type exhibit struct {
	kind        challenge.Kind
	Name, Title string
	About       string
}

// newExhibits draws at twice the size, so that each picture fills its card.
func newExhibits() ([]exhibit, error) {
	var exhibits []exhibit
	registry := kinds.Builtin()
	for _, name := range registry.Names() {
		takes, err := registry.Options(name)
		if err != nil {
			return nil, err
		}
		options := map[string]any{"scale": 2}
		maps.DeleteFunc(options, func(key string, _ any) bool { return takes[key] == "" })
		kind, err := registry.NewFromMap(name, options)
		if err != nil {
			return nil, err
		}
		about := registry.About(name)
		e := exhibit{kind: kind, Name: name, Title: name, About: strings.ToUpper(about[:1]) + about[1:] + "."}
		if labeled, ok := kind.(challenge.Labeled); ok {
			e.Title = labeled.Label("en")
		}
		exhibits = append(exhibits, e)
	}
	return exhibits, nil
}
