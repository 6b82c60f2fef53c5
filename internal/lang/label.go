package lang

import (
	"strings"

	"github.com/captcha/captcha/internal/option"
)

// Label is what a kind is called, by language tag.
type Label map[string]string

// For returns a kind's Label method. A kind whose name is not of the family
// gets no label: the site chose that name to tell it from its like.
func (l Label) For(name, family string) func(tags string) string {
	if Family(name) != family {
		return func(string) string { return "" }
	}
	table := Table{}
	for tag, text := range l {
		table[tag] = map[string]string{"label": text}
	}
	catalog := New(option.NewChecker(family), table, "", nil)
	return func(tags string) string { return catalog.Pick(tags).Text("label") }
}

// Family returns the first word of a kind's name: "vro" for "vro+pow" and "vro-dark".
func Family(name string) string { return name[:strings.IndexAny(name+"-", "-_.+")] }
