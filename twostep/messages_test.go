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

func TestQuestionsInEveryLanguage(t *testing.T) {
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
		"zh-TW":        "哪張圖片是大象？請選擇",
		"it":           "Quale immagine mostra un elefante? Scegli",
		"nl":           "Op welke afbeelding zie je een olifant? Kies",
		"pl":           "Który obrazek to słoń? Wybierz",
		"tr":           "Hangi resimde fil var? O resmi",
		"uk":           "На якому малюнку слон? Виберіть",
		"ko":           "코끼리 그림은 어느 것인가요? 그 그림을",
		"id":           "Gambar mana yang menunjukkan gajah? Pilih",
		"ar":           "أين صورة الفيل؟ اختر",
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

func TestAProgramsOwnNamesOutrankALaterLanguage(t *testing.T) {
	own := func(names map[string]string) *Options {
		names["question"] = "Waar is {name}?"
		return &Options{Language: "nl-BE", Messages: challenge.Messages{"nl-BE": names}}
	}
	g := mustNew(t, own(map[string]string{"object.cat": "een poes"}))
	assert.Contains(t, askingFor(g, "cat").Prompt().Instruction, "Waar is een poes? Kies")
	assert.Contains(t, askingFor(g, "dog").Prompt().Instruction, "Waar is een hond? Kies")

	// The built-in Dutch has this name for the bell.
	g = mustNew(t, own(map[string]string{"object.telephone": "een bel"}))
	assert.Contains(t, askingFor(g, "telephone").Prompt().Instruction, "Waar is een bel?")
	assert.Contains(t, askingFor(g, "bell").Prompt().Instruction, "Waar is a bell?")

	_, err := New(own(map[string]string{"object.telephone": "een bel", "object.bell": "een bel"}))
	assert.ErrorContains(t, err, "ambiguous")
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

func TestABankNeedsNoneOfTheLaterLanguages(t *testing.T) {
	p := askingFor(mustNew(t, &Options{Pictures: os.DirFS("testdata/shapes")}), "star")
	for _, tag := range []string{"nl", "ar", "zh-TW"} {
		assert.Equal(t, p.Prompt(), p.PromptIn(tag))
	}
	simplified := askingFor(mustNew(t, &Options{Pictures: shapesIn(t, "zh", "")}), "star")
	assert.Equal(t, "zh", simplified.PromptIn("zh-TW").Language)
}

func TestABanksLanguageTakesTheNearestQuestion(t *testing.T) {
	for tag, want := range map[string]string{"zh-TW": "哪張圖片是", "zh-Hant": "哪張圖片是", "zh-CN": "哪张图片是", "nl-BE": "Op welke afbeelding"} {
		assert.Contains(t, askingFor(mustNew(t, &Options{Pictures: shapesIn(t, tag, "")}), "star").Prompt().Instruction, want, tag)
	}
	own := mustNew(t, &Options{Pictures: shapesIn(t, "zh-TW", "[message question]\nzh = 找{name}。")})
	assert.Contains(t, askingFor(own, "star").Prompt().Instruction, "找einen Stern。")
}
