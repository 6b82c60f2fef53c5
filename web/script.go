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

// scriptSettings declares the constant that widget/settings.d.ts describes.
func (h *Handler) scriptSettings() string {
	messages := map[string]map[string]string{}
	for _, tag := range h.wording.Tags() {
		text := map[string]string{}
		for _, key := range h.wording.keys {
			if !strings.HasPrefix(key, "unlabeled.") && !strings.HasPrefix(key, "plain.") {
				text[key] = h.wording.Pick(tag).Text(key)
			}
		}
		messages[strings.ToLower(tag)] = text
	}
	settings, _ := json.Marshal(map[string]any{ // these types always marshal
		"field": h.options.Field, "language": strings.ToLower(h.wording.Pick("").Tag), "messages": messages,
		"priced": h.options.Price != nil, "styles": string(widgetStyles()), "samples": h.samples(),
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
func (h *Handler) samples() []sample {
	samples := []sample{}
	if h.options.Price != nil {
		return samples
	}
	for _, kind := range h.settings.Kinds {
		name := kind.Name()
		s := sample{h.wording.offers([]string{name}, "")[0], h.wording.scaleOf(name), h.wording.sample(name), map[string]string{}}
		if s.Prompt.Instruction, s.Prompt.Work = "", nil; s.Prompt.Grid != nil {
			s.Prompt.Grid = &challenge.Grid{Cells: []challenge.Cell{}} // they lie over the picture
		}
		for _, tag := range h.wording.Tags() {
			s.Instructions[strings.ToLower(tag)] = longInstruction(kind, tag)
		}
		samples = append(samples, s)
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
