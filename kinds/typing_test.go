package kinds_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/image/font/gofont/gobold"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/testkit"
	"github.com/captcha/captcha/kinds"
)

// typedKinds returns the built-in kinds whose answers have letters.
func typedKinds(t *testing.T) (typed []challenge.Kind) {
	for _, name := range kinds.Builtin().Names() {
		kind := testkit.Must(kinds.Builtin().New(name, ""))(t)
		if input := kind.Generate(testkit.Seed(0)).Prompt().Input; input == challenge.InputText || input == challenge.InputGrid {
			typed = append(typed, kind)
		}
	}
	require.GreaterOrEqual(t, len(typed), 5)
	return typed
}

func TestEveryTypedKindTakesOtherScriptsLookAlikes(t *testing.T) {
	cyrillic := strings.NewReplacer(strings.Split("A А B В C С E Е H Н K К M М P Р T Т X Х a а c с e е o о p р x х y у", " ")...)
	greek := strings.NewReplacer(strings.Split("A Α B Β E Ε H Η K Κ M Μ N Ν P Ρ T Τ X Χ Y Υ Z Ζ o ο", " ")...)
	for _, kind := range typedKinds(t) {
		for i := range 50 {
			solution := kind.Generate(testkit.Seed(i)).Solution()
			for _, response := range []string{cyrillic.Replace(solution), strings.ToLower(cyrillic.Replace(solution)), greek.Replace(solution)} {
				require.NoError(t, kind.Verify(testkit.Seed(i), response), "%s: %s for %s", kind.Name(), response, solution)
			}
		}
	}
}

func TestNoTwoSymbolsOfADefaultAlphabetPassForEachOther(t *testing.T) {
	for _, kind := range typedKinds(t) {
		solutions, symbols := make([]string, 300), map[rune]bool{}
		for i := range solutions {
			solutions[i] = strings.ToLower(kind.Generate(testkit.Seed(i)).Solution())
			for _, symbol := range strings.ReplaceAll(solutions[i], " ", "") {
				symbols[symbol] = true
			}
		}
		for i, solution := range solutions[:40] {
			for at, shown := range solution {
				for typed := range symbols {
					pair := string(shown) + string(typed)
					released := kind.Name() == "handwritten" && (strings.Trim(pair, "0o") == "" || strings.Trim(pair, "1li") == "")
					if typed != shown && shown != ' ' && !released {
						require.ErrorIs(t, kind.Verify(testkit.Seed(i), solution[:at]+string(typed)+solution[at+1:]), challenge.ErrWrong, "%s: %s", kind.Name(), pair)
					}
				}
			}
		}
	}
}

func TestReportedAnswersPass(t *testing.T) {
	words, font := filepath.Join(t.TempDir(), "words.txt"), filepath.Join(t.TempDir(), "bold.ttf")
	require.NoError(t, os.WriteFile(words, []byte("größe\n"), 0o600))
	require.NoError(t, os.WriteFile(font, gobold.TTF, 0o600))
	seed := challenge.SeedOf("s")
	for _, c := range []struct {
		kind         string
		options      map[string]any
		shown, typed string
	}{
		{"classic", nil, "TpHEea", "ТрНЕеа"},
		{"classic", map[string]any{"alphabet": "0O1lI5S"}, "1lI550", "1II55O"},
		{"classic", map[string]any{"difficulty": "HARD", "source": "Random"}, "TpHEea", "tpheea"},
		{"handwritten", map[string]any{"words": words, "fonts": font}, "größe", "GRÖSSE"},
	} {
		kind := testkit.Must(kinds.Builtin().NewFromMap(c.kind, c.options))(t)
		solution := kind.Generate(seed).Solution()
		require.Contains(t, solution, c.shown)
		assert.NoError(t, kind.Verify(seed, strings.Replace(solution, c.shown, c.typed, 1)), c.typed)
	}
}

func TestTheBroadAlphabetByName(t *testing.T) {
	for _, name := range []string{"classic", "vro"} {
		kind, shown := testkit.Must(kinds.Builtin().New(name, `{"preset": "Broad"}`))(t), ""
		for i := range 100 {
			shown += kind.Generate(testkit.Seed(i)).Solution()
		}
		assert.Subset(t, []rune(shown), []rune("BGJLQVi9"), name)
	}
}

func TestNamedValuesInAnyCase(t *testing.T) {
	for name, options := range map[string]string{"pow": `{"algorithm": "HashWX"}`, "tgc": `{"preset": "PAPER"}`, "audio": `{"spoken": "DE"}`, "classic": `{"Source": "SUM"}`} {
		_, err := kinds.Builtin().New(name, options)
		assert.NoError(t, err)
	}
}
