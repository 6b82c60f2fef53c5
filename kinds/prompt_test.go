package kinds

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/testkit"
)

func instruction(t *testing.T, name, options, language string) string {
	kind := testkit.Must(Builtin().New(name, options))(t)
	return kind.Generate(testkit.Seed(0)).(challenge.Localized).PromptIn(language).Instruction
}

func TestThePromptSaysWhenCaseDoesNotMatter(t *testing.T) {
	for _, name := range []string{"classic", "vro", "handwritten", "tgc", "classic+pow"} {
		notes := map[string]bool{}
		for _, tag := range []string{"en", "es", "fr", "de", "pt", "ru", "zh", "ja"} {
			note, ok := strings.CutPrefix(instruction(t, name, `{"messages": {"`+tag+`": {"instruction": "Go."}}}`, tag), "Go. ")
			assert.True(t, ok, "%s in %s", name, tag)
			notes[note] = true
		}
		assert.Len(t, notes, 8, name)
	}
	for options, want := range map[string]string{
		`{}`:                       "Type the characters in the picture. Letter case does not matter.",
		`{"language": "zh"}`:       "请输入图中的字符。不区分大小写。",
		`{"case_sensitive": true}`: "Type the characters in the picture. Upper and lower case matter.",
		`{"alphabet": "2345"}`:     "Type the characters in the picture.",
		`{"source": "digits"}`:     "Type the digits in the picture.",
		`{"source": "sum"}`:        "Add the two numbers in the picture and type the result.",
	} {
		assert.Equal(t, want, instruction(t, "classic", options, ""))
	}
	for name, options := range map[string]string{"vro": `{"alphabet": "2345"}`, "tgc": `{"alphabet": "2345"}`, "audio": "", "twostep": "", "pow": ""} {
		assert.NotContains(t, instruction(t, name, options, ""), "case", name)
	}
}

func TestAnAddedLanguageGetsNoEnglishNote(t *testing.T) {
	const options = `{"messages": {"nl": {"instruction": "Typ."}, "nl-NL": {"instruction": "Tik."}, "nl-BE": {"case_insensitive": "Groot of klein."}}}`
	for _, name := range []string{"classic", "vro", "handwritten", "tgc"} {
		for language, want := range map[string]string{"nl": "Typ.", "nl-NL": "Tik.", "nl-BE": "Typ. Groot of klein."} {
			assert.Equal(t, want, instruction(t, name, options, language), name)
		}
	}
}
