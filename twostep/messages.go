package twostep

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/captcha/captcha/internal/lang"
	"github.com/captcha/captcha/internal/option"
	"github.com/captcha/captcha/internal/picturebank"
)

const (
	questionKey, instructionKey = "question", "instruction"
	objectKey, propertyKey      = "object.", "property."
	namePlace                   = "{name}"
	english                     = "en"
)

// messages takes each name with its article: accusative in German, nominative in Russian.
func messages() lang.Table {
	pair := func(question, instruction string) map[string]string {
		return map[string]string{questionKey: question, instructionKey: instruction}
	}
	return lang.Table{
		"en": pair("Which picture shows {name}?", "Select it, then enter the four characters in line with it: top, bottom, left, right."),
		"es": pair("¿Qué imagen muestra {name}?", "Elige esa imagen e indica los cuatro caracteres alineados con ella: arriba, abajo, izquierda, derecha."),
		"fr": pair("Quelle image montre {name}\u00a0?", "Choisissez cette image, puis indiquez les quatre caractères alignés avec elle\u00a0: haut, bas, gauche, droite."),
		"de": pair("Welches Bild zeigt {name}?", "Wählen Sie das Bild und geben Sie die vier Zeichen seiner Spalte und Zeile an: oben, unten, links, rechts."),
		"pt": pair("Qual imagem mostra {name}?", "Escolha essa imagem e indique os quatro caracteres alinhados com ela: acima, abaixo, à esquerda, à direita."),
		"ru": pair("На какой картинке {name}?", "Выберите картинку и укажите четыре символа на концах её столбца и строки: сверху, снизу, слева, справа."),
		"zh": pair("哪张图片是{name}？", "请选择该图片，再按上、下、左、右的顺序填写它所在列和行两端的四个字符。"),
		"ja": pair("{name}の絵はどれですか？", "その絵を選び、同じ列と行の端にある4文字を上・下・左・右の順に答えてください。"),
	}
}

// newCatalog offers the languages of the bank, and those that Options.Messages adds.
func newCatalog(check *option.Checker, bank *picturebank.Bank, o *Options) *lang.Catalog {
	table, builtin := lang.Table{}, messages()
	for _, tag := range bank.Languages {
		text, err := bankText(bank, tag, builtin)
		check.Fail("Pictures", err)
		check.Fail("Pictures", checkText(bank, tag, func(key string) string { return text[key] }))
		table[tag] = text
	}
	first, hasEnglish := bank.Languages[0], table[english] != nil
	if !hasEnglish {
		table[english] = table[first]
	}
	all := lang.New(check, table, o.Language, o.Messages)
	offered := all
	if !hasEnglish && o.Messages[english] == nil { // English only stood in, since a catalog must have it
		fallback := all.Pick("")
		if fallback.Tag == english {
			fallback = all.Pick(first)
			if o.Language != "" {
				check.Failf("Language", "the pictures are not named in English: choose from %s", strings.Join(bank.Languages, ", "))
			}
		}
		offered = all.Without(english, fallback)
	}
	if len(o.Messages) > 0 {
		for _, tag := range all.Tags() {
			check.Fail("Messages", checkText(bank, tag, all.Pick(tag).Text))
		}
	}
	return offered
}

// bankText gathers every string of one language.
func bankText(bank *picturebank.Bank, tag string, builtin lang.Table) (text map[string]string, err error) {
	text = make(map[string]string, 2+len(bank.Objects)+len(bank.Properties))
	parent, _, _ := strings.Cut(tag, "-")
	for _, key := range [...]string{questionKey, instructionKey} {
		own := bank.Messages[key]
		if text[key] = cmp.Or(own[tag], own[parent], builtin[parent][key]); text[key] == "" {
			err = fmt.Errorf("there is no built-in wording in %s: give it in the manifest under [message %s]", tag, key)
		}
	}
	for _, object := range bank.Objects {
		text[objectKey+object.ID] = object.Names[tag]
	}
	for _, property := range bank.Properties {
		text[propertyKey+property.ID] = property.Questions[tag]
	}
	return text, err
}

func checkText(bank *picturebank.Bank, tag string, text func(key string) string) error {
	if !strings.Contains(text(questionKey), namePlace) {
		return fmt.Errorf("the question in %s lacks %s", tag, namePlace)
	}
	return bank.CheckWording(tag,
		func(object *picturebank.Object) string { return text(objectKey + object.ID) },
		func(property *picturebank.Property) string { return text(propertyKey + property.ID) })
}

// ask asks for the property or, if that is nil, for the object by name.
func ask(text *lang.Language, object *picturebank.Object, property *picturebank.Property) string {
	var question string
	if property != nil {
		question = text.Text(propertyKey + property.ID)
	} else {
		question = strings.ReplaceAll(text.Text(questionKey), namePlace, text.Text(objectKey+object.ID))
	}
	return lang.Join(question, text.Text(instructionKey))
}

func label() lang.Label {
	return lang.Label{
		"en": "Pictures",
		"es": "Imágenes",
		"fr": "Images",
		"de": "Bilder",
		"pt": "Imagens",
		"ru": "Картинки",
		"zh": "图片",
		"ja": "絵",
	}
}
