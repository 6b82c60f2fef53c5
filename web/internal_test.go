package web

import (
	"io/fs"
	"maps"
	"regexp"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/internal/lang"
)

func TestEveryLanguageHasEveryMessageWithItsNumbers(t *testing.T) {
	table, places := builtinMessages(), regexp.MustCompile(`\{\w+\}`)
	assert.ElementsMatch(t, lang.Tags(), slices.Collect(maps.Keys(table)))
	for tag, text := range table {
		assert.Len(t, text, len(table["en"]), tag)
		for key, english := range table["en"] {
			assert.NotEmpty(t, text[key], "%s %s", tag, key)
			assert.ElementsMatch(t, places.FindAllString(english, -1), places.FindAllString(text[key], -1), "%s %s", tag, key)
		}
	}
}

func TestModulesCanShareOneScope(t *testing.T) {
	modules, err := fs.Glob(files, "widget/*.js")
	require.NoError(t, err)
	declaredIn := map[string]string{"settings": "the preamble"}
	for _, module := range modules {
		for _, match := range regexp.MustCompile(`(?m)^(?:export )?(?:async )?(?:const|let|class|function\*?) (\w+)`).FindAllSubmatch(embedded(module), -1) {
			name := string(match[1])
			assert.Empty(t, declaredIn[name], "%s declares %s again", module, name)
			declaredIn[name] = module
		}
	}
	assert.Contains(t, declaredIn, "CaptchaWidget")
}
