package tgc_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goregular"

	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/tgc"
)

func newKind(t testing.TB, options *tgc.Options) *tgc.Generator {
	t.Helper()
	kind, err := tgc.New(options)
	require.NoError(t, err)
	return kind
}

func screens(kind challenge.Kind, seed string) []string {
	return kind.Generate(challenge.SeedOf(seed)).(challenge.Paged).Screens()
}

func goFonts() fstest.MapFS {
	return fstest.MapFS{"regular.ttf": {Data: goregular.TTF}, "more/bold.TTF": {Data: gobold.TTF}}
}

func TestKindRules(t *testing.T) {
	for _, options := range []*tgc.Options{nil, tgc.Paper(), {Fonts: goFonts(), Alphabet: "БГДЖЛФЯ"}, {Alphabet: "ÄÖÜß2345", Length: 5}} {
		assert.NoError(t, captchatest.CheckKind(newKind(t, options), nil))
	}
}

func TestSeedsKeepTheirSolutions(t *testing.T) {
	for seed, solution := range map[string]string{"k0": "TKGXLBTF", "k1": "ZLFSUXMQ", "k2": "CAUAMTBB"} {
		for _, options := range []*tgc.Options{nil, tgc.Paper(), {Language: "ja"}, {Fonts: goFonts(), Distracters: -1}} {
			assert.Equal(t, solution, newKind(t, options).Generate(challenge.SeedOf(seed)).Solution())
		}
	}
}

func TestAnswersUseEveryLetterButDAndO(t *testing.T) {
	kind, counts := newKind(t, nil), map[rune]int{}
	for i := range 600 {
		for _, r := range kind.Generate(challenge.SeedOf(fmt.Sprint(i))).Solution() {
			counts[r]++
		}
	}
	assert.Len(t, counts, 24)
	for _, r := range "ABCEFGHIJKLMNPQRSTUVWXYZ" {
		assert.InDelta(t, 200, counts[r], 60, "%c", r)
	}
}

func TestTyping(t *testing.T) {
	assert.NoError(t, newKind(t, nil).Verify(challenge.SeedOf("k0"), " tkgx ｌｂｔｆ\r\n"))
	cyrillic := newKind(t, &tgc.Options{Fonts: goFonts(), Alphabet: "БГДЖЛФЯ"})
	solution := cyrillic.Generate(challenge.Seed{}).Solution()
	assert.Regexp(t, "^[БГДЖЛФЯ]{8}$", solution)
	assert.NoError(t, cyrillic.Verify(challenge.Seed{}, strings.ToLower(solution)))
}

func TestScreensArePlainASCII(t *testing.T) {
	for pattern, options := range map[string]*tgc.Options{
		`^([ #]{76}\n)+$`:  nil,
		`^([ #]{80}\n)+$`:  tgc.Paper(),
		`^([ @]{128}\n)+$`: {Width: 128, Height: 30, Ink: "@", Fonts: goFonts(), Alphabet: "ЖЯ"},
	} {
		kind := newKind(t, options)
		all := screens(kind, "ascii")
		assert.Len(t, all, 8)
		for _, screen := range all {
			assert.Regexp(t, pattern, screen)
			assert.Equal(t, kind.Generate(challenge.Seed{}).Prompt().Height, strings.Count(screen, "\n"))
		}
	}
}

func TestUndistortedLetterIsTheFonts(t *testing.T) {
	kind := newKind(t, &tgc.Options{Alphabet: "TH", Distracters: -1, MaxZoom: 100, MaxTilt: -1, Stretch: 100, Slide: -1})
	want := map[rune]string{
		'T': "#######" + strings.Repeat(" #", 9),
		'H': strings.Repeat("# # ", 4) + "#######" + strings.Repeat(" # #", 5),
	}
	drawn := screens(kind, "plain")
	for i, letter := range kind.Generate(challenge.SeedOf("plain")).Solution() {
		assert.Equal(t, want[letter], strings.Join(strings.Fields(drawn[i]), " "))
	}
}

func TestEachDrawingOptionShows(t *testing.T) {
	standard := screens(newKind(t, &tgc.Options{Alphabet: "NM"}), "options")
	for _, o := range []tgc.Options{
		{OriginalFont: true}, {Fonts: goFonts()}, {Distracters: 6}, {MinZoom: 120}, {MaxZoom: 150}, {MinTilt: -1},
		{MaxTilt: 25}, {Stretch: 150}, {Slide: 10}, {Drift: 9}, {Thicken: 1}, {Border: -1},
	} {
		o.Alphabet = "NM"
		assert.NotEqual(t, standard, screens(newKind(t, &o), "options"), "%+v", o)
	}
}

func TestLanguages(t *testing.T) {
	kind := newKind(t, &tgc.Options{Messages: challenge.Messages{"nl": {"instruction": "Typ de letters."}}})
	puzzle, seen := kind.Generate(challenge.Seed{}).(challenge.Localized), map[string]bool{}
	for _, tag := range []string{"en", "es", "fr", "de", "pt", "ru", "zh", "ja", "nl"} {
		prompt := puzzle.PromptIn(tag + "-XX")
		assert.Equal(t, tag, prompt.Language)
		assert.False(t, seen[prompt.Instruction], tag)
		seen[prompt.Instruction] = true
	}
	assert.Equal(t, puzzle.Prompt(), puzzle.PromptIn("sw"))
}

func TestBadOptionsAreRefusedByName(t *testing.T) {
	for want, options := range map[string]tgc.Options{
		"Options.Length":                        {Length: 33},
		"Options.Width: 129":                    {Width: 129},
		"Options.Width: 20 columns are too few": {Width: 20},
		"Options.Height: 10 rows are too few":   {Height: 10},
		"Options.MaxZoom: shapes get":           {Width: 128, Height: 64, MaxZoom: 300, Stretch: 300},
		"Options.MinTilt":                       {MinTilt: 30, MaxTilt: 10},
		"Options.Ink":                           {Ink: "\x1b"},
		"Options.Language":                      {Language: "tlh"},
		"Options.Alphabet: it needs two":        {Alphabet: "Aa"},
		"the built-in font lacks 'Ж'":           {Alphabet: "AЖ"},
		"no font covers '山'":                    {Alphabet: "A山", Fonts: goFonts()},
		"Options.Fonts: found no":               {Fonts: fstest.MapFS{}},
		`Options.Fonts: "cut.ttf"`:              {Fonts: fstest.MapFS{"cut.ttf": {Data: goregular.TTF[:999]}}},
	} {
		_, err := tgc.New(&options)
		assert.ErrorContains(t, err, want)
	}
}

func TestRandomOptionsWorkOrAreRefusedByName(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	maybe := func(high int) int { return rng.IntN(2) * (rng.IntN(high+3) - 1) }
	named, accepted := regexp.MustCompile(`^tgc: Options\.\w+: `), 0
	for i := range 1500 {
		o := tgc.Options{
			Length: 2, Width: maybe(128), Height: maybe(64), Distracters: maybe(20), MinZoom: maybe(200), MaxZoom: maybe(300),
			MinTilt: maybe(45), MaxTilt: maybe(45), Stretch: maybe(300), Slide: maybe(50), Drift: maybe(64), Thicken: maybe(2), Border: maybe(8),
		}
		kind, err := tgc.New(&o)
		if err != nil {
			require.Regexp(t, named, err.Error())
			continue
		}
		accepted++
		seed := challenge.SeedOf(fmt.Sprint(i))
		puzzle := kind.Generate(seed).(challenge.Paged)
		require.NoError(t, kind.Verify(seed, puzzle.Solution()))
		for _, screen := range puzzle.Screens() {
			require.Len(t, screen, (puzzle.Prompt().Width+1)*puzzle.Prompt().Height, "%+v", o)
			require.GreaterOrEqual(t, strings.Count(screen, "#"), 12, "%+v", o)
		}
	}
	assert.Greater(t, accepted, 50)
}

func TestTheInstructionLeavesRoomOnATerminalLine(t *testing.T) {
	puzzle := newKind(t, &tgc.Options{}).Generate(challenge.Seed{}).(challenge.Localized)
	for _, tag := range []string{"en", "es", "fr", "de", "pt", "ru", "zh", "ja"} {
		columns := 0
		for _, char := range puzzle.PromptIn(tag).Instruction + " [32/32] W" {
			if columns++; char >= '\u3000' { // Chinese and Japanese take two
				columns++
			}
		}
		assert.Less(t, columns, 80, tag)
	}
}
