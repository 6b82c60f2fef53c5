// Package lang picks wording by BCP 47 tag. It does without x/text/language,
// whose tables every importer would link and build at start.
package lang

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/captcha/captcha/internal/option"
)

const english = "en"

// Table holds strings by language tag, then by key. Built-in tables have the
// languages of [Tags]; English defines the keys.
type Table = map[string]map[string]string

// Catalog is a built-in table merged with a user's. It is read-only.
type Catalog struct {
	languages map[string]*Language // by canonical tag
	fallback  *Language
}

// Language is the wording for one tag, with every key.
type Language struct {
	// Tag is the BCP 47 tag, as the table spells it.
	Tag  string
	text map[string]string
	// later marks the untouched built-in wording of a language that [IsLater].
	later bool
}

// Text returns the string for a key.
func (l *Language) Text(key string) string { return l.text[key] }

// New merges overrides into builtin and makes defaultTag ("" for English) the
// fallback. Faults go to check as those of the fields Messages and Language. A
// language that lacks a key takes it from its parent ("pt" for "pt-BR"), and
// else from English: all but [CaseInsensitive], which a person can do without.
func New(check *option.Checker, builtin Table, defaultTag string, overrides Table) *Catalog {
	c := &Catalog{languages: map[string]*Language{}}
	for tag, text := range builtin {
		merged := maps.Clone(builtin[english])
		maps.Copy(merged, text)
		c.languages[canonical(tag)] = &Language{Tag: tag, text: merged, later: IsLater(tag)}
	}
	spelling := map[string]string{}
	for tag := range overrides {
		if _, twice := spelling[canonical(tag)]; twice {
			check.Failf("Messages", "%.40q is given twice", canonical(tag))
		}
		spelling[canonical(tag)] = tag
	}
	// English first and parents before children, so that each inherits the overrides.
	for _, key := range append([]string{english}, slices.Sorted(maps.Keys(spelling))...) {
		if tag, given := spelling[key]; given {
			c.override(check, tag, overrides[tag])
		}
	}
	c.fallback = c.languages[english]
	if defaultTag != "" {
		if l := c.lookUp(defaultTag, nil); l != nil {
			c.fallback = l
		} else {
			check.Fail("Language", &UnknownError{Tag: defaultTag, Known: c.Tags()})
		}
	}
	return c
}

func (c *Catalog) override(check *option.Checker, tag string, text map[string]string) {
	if !wellFormed(canonical(tag)) {
		check.Failf("Messages", "%.40q is not a BCP 47 tag", tag)
		return
	}
	merged := c.inherited(tag, text)
	for _, key := range slices.Sorted(maps.Keys(text)) {
		if _, known := merged[key]; !known {
			keys := slices.Sorted(maps.Keys(merged))
			check.Failf("Messages", "%s has the unknown key %.40q; the keys include %s", tag, key, strings.Join(keys[:min(len(keys), 12)], ", "))
		} else if strings.TrimSpace(text[key]) == "" || !utf8.ValidString(text[key]) {
			check.Failf("Messages", "the text of %s in %s is blank or not UTF-8", key, tag)
		}
		merged[key] = text[key]
	}
	c.languages[canonical(tag)] = &Language{Tag: strings.ReplaceAll(strings.TrimSpace(tag), "_", "-"), text: merged}
}

// inherited returns the wording that a user's text for a tag is laid over.
func (c *Catalog) inherited(tag string, text map[string]string) map[string]string {
	parent := c.lookUp(tag, nil)
	merged := maps.Clone(cmp.Or(parent, c.languages[english]).text)
	dropsNote := parent == nil
	if parent != nil && parent.later {
		// As when programs added this language: their instruction stands alone, and
		// their English fills the keys that have no built-in text, such as a kind's label.
		for key, own := range merged {
			merged[key] = cmp.Or(own, c.languages[english].text[key])
			dropsNote = dropsNote || strings.HasPrefix(key, "instruction") && text[key] != ""
		}
	}
	if dropsNote && merged[CaseInsensitive] != "" {
		merged[CaseInsensitive] = ""
	}
	return merged
}

// Without returns a copy that lacks one language, and falls back on another.
func (c *Catalog) Without(tag string, fallback *Language) *Catalog {
	languages := maps.Clone(c.languages)
	delete(languages, canonical(tag))
	return &Catalog{languages, fallback}
}

// Tags lists the catalog's languages in order.
func (c *Catalog) Tags() []string {
	var tags []string
	for _, l := range c.languages {
		tags = append(tags, l.Tag)
	}
	slices.Sort(tags)
	return tags
}
