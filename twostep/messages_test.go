package twostep

import (
	"io/fs"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/challenge"
)

// askingFor returns a puzzle whose question names an object.
func askingFor(g *Generator, id string) *dealt {
	for i := 0; ; i++ {
		if p := nth(g, i); p.property == nil && g.bank.Objects[p.objects[p.cell]].ID == id {
			return p
		}
	}
}

func TestQuestionsInEightLanguages(t *testing.T) {
	p := askingFor(mustNew(t, nil), "elephant")
	for tags, want := range map[string]string{
		"":             "Which picture shows an elephant? Select",
		"tlh":          "Which picture shows an elephant? Select",
		"es-MX":        "¿Qué imagen muestra un elefante? Elige",
		"tlh,fr;q=0.8": "Quelle image montre un éléphant\u00a0? Choisissez",
		"de":           "Welches Bild zeigt einen Elefanten? Wählen",
		"pt-BR":        "Qual imagem mostra um elefante? Escolha",
		"ru":           "На какой картинке слон? Выберите",
		"zh-Hans-CN":   "哪张图片是大象？请选择",
		"ja":           "ゾウの絵はどれですか？その絵",
	} {
		assert.Regexp(t, "^"+regexp.QuoteMeta(want), p.PromptIn(tags).Instruction)
	}
}

func TestEveryStringCanBeOverridden(t *testing.T) {
	g := mustNew(t, &Options{Language: "nl", Messages: challenge.Messages{"nl": {
		"question": "Waar zie je {name}?", "instruction": "Kies.", "object.cat": "een kat", "property.flies": "Wat kan vliegen?",
	}}})
	p := askingFor(g, "cat")
	assert.Equal(t, "nl", p.Prompt().Language)
	assert.Equal(t, "Waar zie je een kat? Kies.", p.Prompt().Instruction)
	for i := 0; p.property != &g.bank.Properties[0]; i++ {
		p = nth(g, i)
	}
	assert.Equal(t, "Wat kan vliegen? Kies.", p.Prompt().Instruction)
}

// shapesIn returns the shapes with their German wording alone, under another tag.
func shapesIn(t *testing.T, tag, more string) fs.FS {
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(dir, os.DirFS("testdata/shapes")))
	manifest, err := os.ReadFile(dir + "/bank.txt")
	require.NoError(t, err)
	text := regexp.MustCompile(`(?m)^en = .*$`).ReplaceAllString(string(manifest), "")
	require.NoError(t, os.WriteFile(dir+"/bank.txt", []byte(strings.ReplaceAll(text, "\nde =", "\n"+tag+" =")+more), 0o600))
	return os.DirFS(dir)
}

func TestAQuestionNeverMixesLanguages(t *testing.T) {
	p := askingFor(mustNew(t, &Options{Pictures: os.DirFS("testdata/shapes")}), "star")
	assert.Equal(t, "en", p.PromptIn("fr").Language)
	assert.Equal(t, "de", p.PromptIn("fr,de").Language)

	german := shapesIn(t, "de-AT", "")
	p = askingFor(mustNew(t, &Options{Pictures: german}), "star")
	for _, tags := range []string{"", "en", "en-GB,fr", "de-at", "en,de-AT;q=0.1", "de;q=0,*"} {
		assert.Equal(t, "de-AT", p.PromptIn(tags).Language)
		assert.Contains(t, p.PromptIn(tags).Instruction, "Welches Bild zeigt einen Stern?")
	}
	_, err := New(&Options{Pictures: german, Language: "en"})
	assert.ErrorContains(t, err, "Options.Language: the pictures are not named in English")
}

func TestABankCanBringItsOwnLanguage(t *testing.T) {
	_, err := New(&Options{Pictures: shapesIn(t, "gsw", "")})
	assert.ErrorContains(t, err, "Options.Pictures: there is no built-in wording in gsw")

	g := mustNew(t, &Options{Pictures: shapesIn(t, "gsw", "[message question]\ngsw = Wo gsehsch {name}?\n[message instruction]\ngsw = Wähl us.")})
	assert.Equal(t, "Wo gsehsch einen Stern? Wähl us.", askingFor(g, "star").Prompt().Instruction)
}
