package kinds_test

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/testkit"
	"github.com/captcha/captcha/kinds"
)

func TestAUsersKindGetsTheSameOptions(t *testing.T) {
	type common struct{ Dark bool }
	type options struct {
		common
		Weight   float64 `json:"weight"`
		Stickers fs.FS
		Hook     func() `json:"-"`
		private  int
	}
	var got options
	construct := func(o *options) (tally, error) { got = *o; return tally{20}, nil }
	heavy := kinds.Preset[options]{Name: "heavy", Options: func() *options { return &options{Weight: 2.5, private: 1} }}
	registry, err := kinds.Builtin().With(kinds.Define("count", "", construct, heavy))
	require.NoError(t, err)
	assert.NotContains(t, kinds.Builtin().Names(), "count")

	keys, err := registry.Options("count")
	require.NoError(t, err)
	assert.Equal(t, []string{"dark", "name", "pow", "preset", "stickers", "weight"}, slices.Sorted(maps.Keys(keys)))
	for options, name := range map[string]string{"": "count", `{"pow": true}`: "count+pow", `{"name": "easy"}`: "easy", `{"name": "easy", "pow": {"hashes": 9}}`: "easy"} {
		kind, err := registry.New("count", options)
		require.NoError(t, err)
		assert.Equal(t, name, kind.Name())
		assert.Equal(t, "Counting", kind.(challenge.Labeled).Label("en"))
		assert.NoError(t, captchatest.CheckKind(kind, nil))
	}

	_, err = registry.New("count", `{"preset": "heavy", "dark": true, "stickers": "."}`)
	require.NoError(t, err)
	assert.Equal(t, options{common: common{true}, Weight: 2.5, Stickers: os.DirFS("."), private: 1}, got)
	for options, want := range map[string]string{
		`{"weight": "x"}`: "option weight: want a number", `{"name": "a b"}`: "option name: the name", `{"name": 1}`: "option name: want text",
		`{"private": 1}`: "unknown option", `{"preset": ""}`: "is not one of heavy",
	} {
		_, err := registry.New("count", options)
		assert.ErrorContains(t, err, want)
	}
}

func TestBadDefinitionsAreRefused(t *testing.T) {
	for want, definition := range map[string]kinds.Definition{
		`two kinds are named "vro"`: kinds.Define("vro", "", newTally),
		"is not 1 to 64":            {},
		"ends in +pow":              kinds.Define("a+pow", "", newTally),
		"needs a constructor":       kinds.Define[tallyOptions, tally]("a", "", nil),
		"are a struct":              kinds.Define("a", "", func(*int) (tally, error) { return tally{}, nil }),
		"for each preset":           kinds.Define("a", "", newTally, kinds.Preset[tallyOptions]{Name: "b"}),
		`has an option "pow"`:       kinds.Define("a", "", func(*struct{ Pow int }) (tally, error) { return tally{}, nil }),
	} {
		_, err := kinds.Builtin().With(definition)
		assert.ErrorContains(t, err, want)
	}
}

func TestRegistriesFromOneBaseStayApart(t *testing.T) {
	base := challenge.Must(kinds.Builtin().With(kinds.Define("a", "", newTally)))
	first := challenge.Must(base.With(kinds.Define("b", "", newTally)))
	challenge.Must(base.With(kinds.Define("c", "", newTally)))
	assert.Equal(t, append(base.Names(), "b"), first.Names())
}

func TestEveryBuiltinKindKeepsTheRules(t *testing.T) {
	for _, name := range kinds.Builtin().Names() {
		kind, err := kinds.Builtin().New(name, "")
		require.NoError(t, err)
		_, isKind := kind.Generate(challenge.Seed{}).(challenge.Generator)
		assert.False(t, isKind, "a puzzle of %s is a generator too", name)

		labels := map[string]bool{}
		for _, tag := range []string{"en", "ru", "zh", "ja"} {
			labels[kind.(challenge.Labeled).Label(tag)] = true
		}
		assert.Len(t, labels, 4, "labels of %s", name)
		testkit.AssertLanguages(t, kind)

		for _, file := range []string{"doc.go", name + ".go", "options.go", "answer.go", "messages.go", "example_test.go", "../docs/kinds/" + name + ".md"} {
			assert.FileExists(t, filepath.Join("..", name, file))
		}
	}
}

func TestLabelsFollowTheName(t *testing.T) {
	for _, c := range []struct{ kind, options, want string }{
		{"vro+pow", "", "Zeichen ordnen"}, {"vro", `{"name": "vro-dark"}`, "Zeichen ordnen"}, {"vro", `{"name": "easy"}`, ""},
	} {
		assert.Equal(t, c.want, challenge.Must(kinds.Builtin().New(c.kind, c.options)).(challenge.Labeled).Label("de-AT"))
	}
}
