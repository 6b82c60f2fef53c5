package web

import (
	"encoding/json"
	"fmt"
	"strings"
)

// widgetModules are the files of widget.js that follow the solver's.
func widgetModules() []string {
	return []string{"dom", "words", "api", "media", "entry", "meter", "card", "series", "widget"}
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
	settings, _ := json.Marshal(map[string]any{ // strings always marshal
		"field": h.options.Field, "language": strings.ToLower(h.wording.Pick("").Tag), "messages": messages,
		"priced": h.options.Price != nil,
	})
	return fmt.Sprintf("const settings = %s;\n", settings)
}
