package tgc

import "github.com/captcha/captcha/internal/lang"

// The instructions are short, to share one terminal line with the answer.
func messages() lang.Table {
	return lang.Table{
		"en": {"instruction": "Type the large letter on each screen."},
		"es": {"instruction": "Escribe la letra grande de cada pantalla."},
		"fr": {"instruction": "Tapez la grande lettre de chaque écran."},
		"de": {"instruction": "Geben Sie den großen Buchstaben jedes Bildes ein."},
		"pt": {"instruction": "Digite a letra grande de cada tela."},
		"ru": {"instruction": "Введите крупную букву с каждого экрана."},
		"zh": {"instruction": "请输入每一屏中的大字符。"},
		"ja": {"instruction": "各画面の大きな文字を入力してください。"},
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
