package web

import (
	"encoding/binary"
	"io/fs"
	"maps"
	"regexp"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/internal/lang"
)

func TestAFloodOfClientsIsBoundedAndFreesNobody(t *testing.T) {
	l, now, persistent := newLimiter(1), time.Unix(1e9, 0), clientKey{1}
	require.Zero(t, l.take(persistent, now))
	for i := range uint32(3 * generationSize) {
		var client clientKey
		binary.BigEndian.PutUint32(client[4:], i)
		l.take(client, now)
		if i%1000 == 0 {
			require.Equal(t, 60, l.take(persistent, now))
			require.LessOrEqual(t, len(l.young)+len(l.old), 2*generationSize)
		}
	}
	for minutes := range time.Duration(2) {
		assert.Zero(t, l.take(persistent, now.Add((minutes+1)*time.Minute)))
	}
	assert.Equal(t, 2, len(l.young)+len(l.old), "the memory is given back")
}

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
