package audio

import (
	"fmt"
	"slices"
	"strings"

	"github.com/captcha/captcha/internal/lang"
)

// namedLanguages are the spoken languages that each wording names, in its order.
const namedLanguages = "en es fr de pt ru zh ja it nl pl tr uk ko id ar"

type wording struct{ tag, task, language, names string }

// messages words the instruction for a number of digits and the BCP 47 tag of
// the voices, if it is known. A language without a name here goes by its tag.
func messages(length int, spoken string) lang.Table {
	primary, _, _ := strings.Cut(strings.ToLower(spoken), "-")
	named := slices.Index(strings.Fields(namedLanguages), primary)
	table := lang.Table{}
	for _, w := range wordings() {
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

func wordings() []wording {
	return []wording{
		{
			"en", "Type the digits you hear (%d in all).", " Spoken language: %s.",
			"English Spanish French German Portuguese Russian Chinese Japanese Italian Dutch Polish Turkish Ukrainian Korean Indonesian Arabic",
		},
		{
			"es", "Escribe los dígitos que oigas (%d en total).", " Idioma del audio: %s.",
			"inglés español francés alemán portugués ruso chino japonés italiano neerlandés polaco turco ucraniano coreano indonesio árabe",
		},
		{
			"fr", "Saisissez les chiffres que vous entendez (%d en tout).", " Langue parlée : %s.",
			"anglais espagnol français allemand portugais russe chinois japonais italien néerlandais polonais turc ukrainien coréen indonésien arabe",
		},
		{
			"de", "Geben Sie die Ziffern ein, die Sie hören (insgesamt %d).", " Gesprochene Sprache: %s.",
			"Englisch Spanisch Französisch Deutsch Portugiesisch Russisch Chinesisch Japanisch Italienisch Niederländisch Polnisch Türkisch Ukrainisch Koreanisch Indonesisch Arabisch",
		},
		{
			"pt", "Digite os números que ouvir (%d no total).", " Idioma do áudio: %s.",
			"inglês espanhol francês alemão português russo chinês japonês italiano holandês polonês turco ucraniano coreano indonésio árabe",
		},
		{
			"ru", "Введите цифры, которые услышите (всего %d).", " Язык записи: %s.",
			"английский испанский французский немецкий португальский русский китайский японский итальянский нидерландский польский турецкий украинский корейский индонезийский арабский",
		},
		{
			"zh", "请输入您听到的数字（共 %d 位）。", "朗读语言：%s。",
			"英语 西班牙语 法语 德语 葡萄牙语 俄语 中文 日语 意大利语 荷兰语 波兰语 土耳其语 乌克兰语 韩语 印尼语 阿拉伯语",
		},
		{
			"ja", "聞こえた数字を入力してください（全%d桁）。", "音声の言語：%s。",
			"英語 スペイン語 フランス語 ドイツ語 ポルトガル語 ロシア語 中国語 日本語 イタリア語 オランダ語 ポーランド語 トルコ語 ウクライナ語 韓国語 インドネシア語 アラビア語",
		},
		{
			"zh-Hant", "請輸入您聽到的數字（共 %d 位）。", "朗讀語言：%s。",
			"英語 西班牙語 法語 德語 葡萄牙語 俄語 中文 日語 義大利語 荷蘭語 波蘭語 土耳其語 烏克蘭語 韓語 印尼語 阿拉伯語",
		},
		{
			"it", "Digita le cifre che senti (%d in tutto).", " Lingua parlata: %s.",
			"inglese spagnolo francese tedesco portoghese russo cinese giapponese italiano olandese polacco turco ucraino coreano indonesiano arabo",
		},
		{
			"nl", "Typ de cijfers die je hoort (%d in totaal).", " Gesproken taal: %s.",
			"Engels Spaans Frans Duits Portugees Russisch Chinees Japans Italiaans Nederlands Pools Turks Oekraïens Koreaans Indonesisch Arabisch",
		},
		{
			"pl", "Wpisz cyfry, które usłyszysz (łącznie %d).", " Język nagrania: %s.",
			"angielski hiszpański francuski niemiecki portugalski rosyjski chiński japoński włoski niderlandzki polski turecki ukraiński koreański indonezyjski arabski",
		},
		{
			"tr", "Duyduğunuz rakamları yazın (toplam %d).", " Konuşulan dil: %s.",
			"İngilizce İspanyolca Fransızca Almanca Portekizce Rusça Çince Japonca İtalyanca Felemenkçe Lehçe Türkçe Ukraynaca Korece Endonezce Arapça",
		},
		{
			"uk", "Введіть цифри, які почуєте (усього %d).", " Мова запису: %s.",
			"англійська іспанська французька німецька португальська російська китайська японська італійська нідерландська польська турецька українська корейська індонезійська арабська",
		},
		{
			"ko", "들리는 숫자를 입력하세요(총 %d개).", " 음성 언어: %s.",
			"영어 스페인어 프랑스어 독일어 포르투갈어 러시아어 중국어 일본어 이탈리아어 네덜란드어 폴란드어 튀르키예어 우크라이나어 한국어 인도네시아어 아랍어",
		},
		{
			"id", "Ketik angka yang Anda dengar (total %d).", " Bahasa audio: %s.",
			"Inggris Spanyol Prancis Jerman Portugis Rusia Mandarin Jepang Italia Belanda Polandia Turki Ukraina Korea Indonesia Arab",
		},
		{
			"ar", "اكتب الأرقام التي تسمعها (عددها %d).", " لغة التسجيل: %s.",
			"الإنجليزية الإسبانية الفرنسية الألمانية البرتغالية الروسية الصينية اليابانية الإيطالية الهولندية البولندية التركية الأوكرانية الكورية الإندونيسية العربية",
		},
	}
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

		"zh-Hant": "語音",

		"it": "Audio",
		"nl": "Audio",
		"pl": "Dźwięk",
		"tr": "Ses",
		"uk": "Аудіо",
		"ko": "음성",
		"id": "Audio",
		"ar": "صوت",
	}
}
