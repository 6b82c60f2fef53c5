package kinds_test

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/lang"
	"github.com/captcha/captcha/internal/testkit"
	"github.com/captcha/captcha/kinds"
)

// firstPuzzle returns a built-in kind, and a puzzle of it.
func firstPuzzle(t *testing.T, name, options string) (challenge.Kind, challenge.Localized) {
	kind := testkit.Must(kinds.Builtin().New(name, options))(t)
	return kind, kind.Generate(testkit.Seed(0)).(challenge.Localized)
}

func TestEveryTableHasEveryLanguageAndKeyWithItsPlaceholders(t *testing.T) {
	placeholder := regexp.MustCompile(`\{\w+\}|%[a-z]`)
	for name, table := range builtinTables(t) {
		assert.ElementsMatch(t, lang.Tags(), slices.Collect(maps.Keys(table)), name)
		for tag, text := range table {
			assert.Len(t, text, len(table["en"]), "%s in %s", name, tag)
			for key, english := range table["en"] {
				assert.NotEmpty(t, text[key], "%s in %s: %s", name, tag, key)
				assert.ElementsMatch(t, placeholder.FindAllString(english, -1), placeholder.FindAllString(text[key], -1), "%s in %s: %s", name, tag, key)
			}
		}
	}
}

func TestEveryKindSpeaksEveryLanguage(t *testing.T) {
	for _, name := range kinds.Builtin().Names() {
		kind, puzzle := firstPuzzle(t, name, "")
		seen := map[string]bool{}
		for _, tag := range lang.Tags() {
			prompt := puzzle.PromptIn(tag + "-XX")
			assert.Equal(t, tag, prompt.Language, name)
			assert.False(t, seen[prompt.Instruction], "%s in %s", name, tag)
			assert.NotRegexp(t, `[{}%]`, prompt.Instruction, "%s in %s", name, tag)
			seen[prompt.Instruction] = true
		}
		for region, tag := range map[string]string{"zh-TW": "zh-Hant", "zh-HK": "zh-Hant", "zh-MO": "zh-Hant", "zh-CN": "zh", "zh-SG": "zh", "zh-Hans-HK": "zh"} {
			assert.Equal(t, tag, puzzle.PromptIn(region).Language, name)
			assert.Equal(t, kind.(challenge.Labeled).Label(tag), kind.(challenge.Labeled).Label(region), name)
		}
	}
}

func TestALanguageChangesNoSolution(t *testing.T) {
	for _, name := range kinds.Builtin().Names() {
		if name == "pow" { // its solution takes work, and no wording goes into it
			continue
		}
		english, _ := firstPuzzle(t, name, "")
		arabic, _ := firstPuzzle(t, name, `{"language": "ar"}`)
		for i := range 8 {
			assert.Equal(t, english.Generate(testkit.Seed(i)).Solution(), arabic.Generate(testkit.Seed(i)).Solution(), name)
		}
	}
}

// otherRegisters matches forms of address that a language does not use here. See docs/languages.md.
func otherRegisters() map[string]string {
	words := func(list string) string {
		return `(?i)(^|[^\pL’-])(` + strings.Join(strings.Fields(list), "|") + `)($|[^\pL’-])`
	}
	return map[string]string{
		"es":      words("usted escriba sume elija haga pulse arrastre gire mueva deslice seleccione indique introduzca inténtelo pruebe vuelva espere"),
		"fr":      words("tu toi ton ta tes saisis choisis fais réessaie"),
		"de":      words(`du dich dir dein\pL* gib wähle klicke tippe ziehe drehe`),
		"pt":      words("tu teu teus tua tuas digita escolhe clica arrasta tenta podes"),
		"ru":      words("ты тебя тебе твой твоя твоё введи выбери нажми перетащи поверни попробуй"),
		"zh":      `[你請選輸圖驗]`,
		"zh-Hant": `[你请选输图验点击转动]`,
		"ja":      `(しろ|せよ|なさい|して|んで|である|だ)。`,
		"it":      words("digiti scelga inserisca faccia clicchi trascini riprovi digitate scegliete"),
		"nl":      words("u uw"),
		"pl":      words(`pan pani państwo proszę \pL+ł[ea]ś`),
		"tr":      words("sen senin yazınız seçiniz giriniz tıklayınız deneyiniz") + `|(yaz|seç|gir|dene|tıkla)\.`,
		"uk":      words("ти тебе тобі твій твоя введи вибери натисни перетягни спробуй"),
		"ko":      `십시오|[해어아에예]요\.|[해하]라|\}[이가을를은는와과]`,
		"id":      words(`kamu kau \pL+anmu`),
		"ar":      words("اكتبوا اكتبي اختاروا اختاري أدخلوا أدخلي انقروا انقري اسحبوا اسحبي"),
	}
}

func TestEachLanguageKeepsOneRegister(t *testing.T) {
	tables := builtinTables(t)
	require.Len(t, otherRegisters(), len(lang.Tags())-1, "English has but one")
	for tag, pattern := range otherRegisters() {
		other := regexp.MustCompile(pattern)
		for name, table := range tables {
			for _, text := range table[tag] {
				assert.Empty(t, other.FindString(text), "%s in %s: %s", name, tag, text)
			}
		}
	}
}

// Browsers take a paragraph's direction from its first letter.
func TestArabicStartsWithAnArabicLetter(t *testing.T) {
	for name, table := range builtinTables(t) {
		for _, text := range table["ar"] {
			assert.Regexp(t, `^\PL*\p{Arabic}`, text, name)
		}
	}
}

func TestTextArtsInstructionFitsATerminalLineInEveryLanguage(t *testing.T) {
	_, puzzle := firstPuzzle(t, "tgc", "")
	for _, tag := range lang.Tags() {
		columns := 0
		for _, char := range puzzle.PromptIn(tag).Instruction + " [32/32] W" {
			if columns++; char >= '\u3000' { // Chinese, Japanese and Korean take two
				columns++
			}
		}
		assert.Less(t, columns, 80, tag)
	}
}
