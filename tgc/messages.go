package tgc

import "github.com/captcha/captcha/internal/lang"

// The instructions and their notes are short, to share one terminal line with the answer.
func messages() lang.Table {
	return lang.Table{
		"en": {"instruction": "Type the large letter on each screen.", lang.CaseInsensitive: "Upper or lower case."},
		"es": {"instruction": "Escribe la letra grande de cada pantalla.", lang.CaseInsensitive: "Mayúscula o minúscula."},
		"fr": {"instruction": "Tapez la grande lettre de chaque écran.", lang.CaseInsensitive: "Majuscule ou minuscule."},
		"de": {"instruction": "Geben Sie den großen Buchstaben jedes Bildes ein.", lang.CaseInsensitive: "Schreibweise egal."},
		"pt": {"instruction": "Digite a letra grande de cada tela.", lang.CaseInsensitive: "Maiúscula ou minúscula."},
		"ru": {"instruction": "Введите крупную букву с каждого экрана.", lang.CaseInsensitive: "Регистр не важен."},
		"zh": {"instruction": "请输入每一屏中的大字符。", lang.CaseInsensitive: "不区分大小写。"},
		"ja": {"instruction": "各画面の大きな文字を入力してください。", lang.CaseInsensitive: "小文字でも構いません。"},
	}
}

func label() lang.Label {
	return lang.Label{
		"en": "Text art",
		"es": "Arte de texto",
		"fr": "Dessin en texte",
		"de": "Textgrafik",
		"pt": "Arte em texto",
		"ru": "Текстовая графика",
		"zh": "字符画",
		"ja": "テキストアート",
	}
}
