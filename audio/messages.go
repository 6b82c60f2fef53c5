package audio

import (
	"fmt"
	"slices"
	"strings"

	"github.com/captcha/captcha/internal/lang"
)

// messages words the instruction for a number of digits and the BCP 47 tag of
// the voices, if it is known. A language without a name here goes by its tag.
func messages(length int, spoken string) lang.Table {
	primary, _, _ := strings.Cut(strings.ToLower(spoken), "-")
	named := slices.Index([]string{"en", "es", "fr", "de", "pt", "ru", "zh", "ja", "it"}, primary)
	table := lang.Table{}
	for _, w := range []struct{ tag, task, language, names string }{
		{"en", "Type the digits you hear (%d in all).", " Spoken language: %s.", "English Spanish French German Portuguese Russian Chinese Japanese Italian"},
		{"es", "Escribe los dígitos que oigas (%d en total).", " Idioma del audio: %s.", "inglés español francés alemán portugués ruso chino japonés italiano"},
		{"fr", "Saisissez les chiffres que vous entendez (%d en tout).", " Langue parlée : %s.", "anglais espagnol français allemand portugais russe chinois japonais italien"},
		{"de", "Geben Sie die Ziffern ein, die Sie hören (insgesamt %d).", " Gesprochene Sprache: %s.", "Englisch Spanisch Französisch Deutsch Portugiesisch Russisch Chinesisch Japanisch Italienisch"},
		{"pt", "Digite os números que ouvir (%d no total).", " Idioma do áudio: %s.", "inglês espanhol francês alemão português russo chinês japonês italiano"},
		{"ru", "Введите цифры, которые услышите (всего %d).", " Язык записи: %s.", "английский испанский французский немецкий португальский русский китайский японский итальянский"},
		{"zh", "请输入您听到的数字（共 %d 位）。", "朗读语言：%s。", "英语 西班牙语 法语 德语 葡萄牙语 俄语 中文 日语 意大利语"},
		{"ja", "聞こえた数字を入力してください（全%d桁）。", "音声の言語：%s。", "英語 スペイン語 フランス語 ドイツ語 ポルトガル語 ロシア語 中国語 日本語 イタリア語"},
		{"it", "Digita le cifre che senti (%d in tutto).", " Lingua parlata: %s.", "inglese spagnolo francese tedesco portoghese russo cinese giapponese italiano"},
	} {
		instruction := fmt.Sprintf(w.task, length)
		if named >= 0 {
			instruction += fmt.Sprintf(w.language, strings.Fields(w.names)[named])
		} else if spoken != "" {
			instruction += fmt.Sprintf(w.language, spoken)
		}
		table[w.tag] = map[string]string{"instruction": instruction}
	}
	return table
}

func label() lang.Label {
	return lang.Label{
		"en": "Audio",
		"es": "Audio",
		"fr": "Audio",
		"de": "Audio",
		"pt": "Áudio",
		"ru": "Аудио",
		"zh": "语音",
		"ja": "音声",
	}
}
