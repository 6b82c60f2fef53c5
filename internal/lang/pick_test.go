package lang_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/captcha/captcha/internal/lang"
	"github.com/captcha/captcha/internal/option"
)

func newCatalog() *lang.Catalog {
	table := lang.Table{"en": {}, "de": {}, "de-AT": {}, "es": {}, "fr": {}}
	return lang.New(option.NewChecker("test"), table, "es", nil)
}

func weightedLists() map[string]string {
	return map[string]string{
		"de;q=0,fr":                     "fr",
		"de;q=0.1,fr;q=0.9":             "fr",
		"de ; Q=0.000 , fr;q=0.001":     "fr",
		"de;level=1;q=0,fr":             "fr",
		"de;q=0.5,fr;q=0.5":             "de",
		"fr;q=1.0,de":                   "fr",
		"de-CH,fr;q=0.9,de;q=0.8":       "de",
		"de-CH,de;q=0,fr":               "fr",
		"de-AT-1996,de;q=0,fr":          "fr",
		"de-AT,de;q=0,fr":               "de-AT",
		"de-AT;q=0,de-AT-1996,fr":       "de",
		"de-CH;q=0,de":                  "de",
		"d;q=0,de-CH":                   "de",
		"de;q=0":                        "es",
		"*":                             "es",
		"de;q=0.1,*;q=0.5":              "es",
		"es;q=0,*":                      "en",
		"es;q=0,en;q=0.1,de;q=0,*":      "fr",
		"de-CH,*;q=0":                   "de",
		"de;q=high":                     "de",
		"de;q=2,en;q=NaN,fr;q=0.1":      "fr",
		"de;q=-1,en;q=,es;q,fr;q=0.1":   "fr",
		",;,;q=0,,fr":                   "fr",
		strings.Repeat("x,", 99) + "fr": "fr",
	}
}

func TestPickHonoursWeights(t *testing.T) {
	for list, want := range weightedLists() {
		assert.Equal(t, want, newCatalog().Pick(list).Tag, list)
	}
}

func FuzzPick(f *testing.F) {
	for list := range weightedLists() {
		f.Add(list)
	}
	catalog := newCatalog()
	f.Fuzz(func(t *testing.T, list string) {
		picked := catalog.Pick(list).Tag
		assert.Contains(t, catalog.Tags(), picked)
		assert.Equal(t, "fr", catalog.Pick("fr,"+list).Tag, "nothing outweighs a first choice")
		if lower := strings.ToLower(list); !strings.Contains(lower, "fr") {
			assert.NotEqual(t, "fr", catalog.Pick("fr;q=0,fr-CA,"+list).Tag, "a refused language")
		}
	})
}
