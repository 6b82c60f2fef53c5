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

// messages takes each name with its article, if any: accusative in German, definite in
// Arabic, and nominative elsewhere. No ending or particle has to agree with a name.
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

		"zh-Hant": pair("哪張圖片是{name}？", "請選擇該圖片，再依上、下、左、右的順序填入與它對齊的四個字元。"),

		"it": pair("Quale immagine mostra {name}?", "Scegli quell’immagine, poi indica i quattro caratteri allineati con essa: sopra, sotto, sinistra, destra."),
		"nl": pair("Op welke afbeelding zie je {name}?", "Kies die afbeelding en geef de vier tekens op die ermee op één lijn staan: boven, onder, links, rechts."),
		"pl": pair("Który obrazek to {name}?", "Wybierz ten obrazek i podaj cztery znaki na końcach jego kolumny i wiersza: góra, dół, lewo, prawo."),
		"tr": pair("Hangi resimde {name} var?", "O resmi seçin, sonra onunla aynı hizadaki dört karakteri girin: üst, alt, sol, sağ."),
		"uk": pair("На якому малюнку {name}?", "Виберіть малюнок і вкажіть чотири символи на кінцях його стовпця та рядка: угорі, унизу, ліворуч, праворуч."),
		"ko": pair("{name} 그림은 어느 것인가요?", "그 그림을 선택한 다음, 같은 줄 끝에 있는 문자 네 개를 위, 아래, 왼쪽, 오른쪽 순서로 입력하세요."),
		"id": pair("Gambar mana yang menunjukkan {name}?", "Pilih gambar itu, lalu masukkan empat karakter yang segaris dengannya: atas, bawah, kiri, kanan."),
		"ar": pair("أين صورة {name}؟", "اختر الصورة، ثم أدخل الرموز الأربعة المحاذية لها: أعلى، أسفل، يسار، يمين."),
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
	if o.Pictures == nil && len(o.Messages) > 0 {
		yieldToMessages(table, bank, o.Messages)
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
	for _, key := range [...]string{questionKey, instructionKey} {
		if text[key] = cmp.Or(nearest(bank.Messages[key], tag), nearest(builtin, tag)[key]); text[key] == "" {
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

// nearest returns the entry for a tag, or else for the nearest that stands in for it.
func nearest[T any](byTag map[string]T, tag string) (none T) {
	for _, wanted := range lang.Lineage(tag) {
		for have, entry := range byTag {
			if strings.EqualFold(have, wanted) {
				return entry
			}
		}
	}
	return none
}

// yieldToMessages drops a later built-in language whose names clash with those of
// a program that added the language itself. English fills its gaps, as it did then.
func yieldToMessages(table lang.Table, bank *picturebank.Bank, overrides lang.Table) {
	quiet := option.NewChecker("twostep") // the caller reports the faults that remain
	builtin, merged := lang.New(quiet, table, "", nil), lang.New(quiet, table, "", overrides)
	for tag := range overrides {
		if under := builtin.Pick(tag).Tag; lang.IsLater(under) && checkText(bank, tag, merged.Pick(tag).Text) != nil {
			delete(table, under)
		}
	}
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

		"zh-Hant": "圖片",

		"it": "Immagini",
		"nl": "Afbeeldingen",
		"pl": "Obrazki",
		"tr": "Resimler",
		"uk": "Малюнки",
		"ko": "그림",
		"id": "Gambar",
		"ar": "صور",
	}
}
