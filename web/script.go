package web

import (
	"encoding/json"
	"fmt"
	"strings"

	"github.com/captcha/captcha/challenge"
)

// widgetModules are the files of widget.js that follow the solver's.
func widgetModules() []string {
	return strings.Fields("dom words api keys animation media pointing entry points piece angles inputs meter card shelf series form gate watch frame widget")
}

// widgetStyles is the widget's one style sheet.
func widgetStyles() []byte {
	return append(embedded("widget/widget.css"), embedded("widget/pointing.css")...)
}

// script is what widget.js knows of its handler.
type script struct {
	wording *wording
	kinds   []challenge.Kind
	field   string
	priced  bool
}

// settings declares the constant that widget/settings.d.ts describes.
func (s script) settings() string {
	messages := map[string]map[string]string{}
	for _, tag := range s.wording.Tags() {
		text := map[string]string{}
		for _, key := range s.wording.keys {
			if !strings.HasPrefix(key, "unlabeled.") && !strings.HasPrefix(key, "plain.") {
				text[key] = s.wording.Pick(tag).Text(key)
			}
		}
		messages[strings.ToLower(tag)] = text
	}
	settings, _ := json.Marshal(map[string]any{ // these types always marshal
		"field": s.field, "language": strings.ToLower(s.wording.Pick("").Tag), "messages": messages,
		"priced": s.priced, "styles": string(widgetStyles()), "samples": s.samples(),
	})
	return fmt.Sprintf("const settings = %s;\n", settings)
}

// sample lets the widget take a challenge's room before the challenge arrives.
type sample struct {
	offer
	Scale        int               `json:"scale"`
	Prompt       challenge.Prompt  `json:"prompt"`
	Instructions map[string]string `json:"instructions"`
}

// samples is empty under a price, where a widget starts as one line.
func (s script) samples() []sample {
	samples := []sample{}
	if s.priced {
		return samples
	}
	for _, kind := range s.kinds {
		name := kind.Name()
		one := sample{s.wording.offers([]string{name}, "")[0], s.wording.scaleOf(name), s.wording.sample(name), map[string]string{}}
		if one.Prompt.Instruction, one.Prompt.Work = "", nil; one.Prompt.Grid != nil {
			one.Prompt.Grid = &challenge.Grid{Cells: []challenge.Cell{}} // they lie over the picture
		}
		for _, tag := range s.wording.Tags() {
			one.Instructions[strings.ToLower(tag)] = longInstruction(kind, tag)
		}
		samples = append(samples, one)
	}
	return samples
}

// longInstruction is the longest of a few, for kinds that word each seed's anew.
func longInstruction(kind challenge.Kind, language string) (longest string) {
	for i := range byte(32) {
		puzzle := kind.Generate(challenge.Seed{i})
		prompt := puzzle.Prompt()
		if prompt.Input == challenge.InputNone {
			return ""
		}
		if localized, ok := puzzle.(challenge.Localized); ok {
			prompt = localized.PromptIn(language)
		}
		if len(prompt.Instruction) > len(longest) {
			longest = prompt.Instruction
		}
	}
	return longest
}
