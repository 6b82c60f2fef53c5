package handwritten

import "github.com/captcha/captcha/internal/lang"

func messages() lang.Table {
	return lang.WithNotes(lang.Table{
		"en": {"instruction": "Type the word and the number, in either order."},
		"es": {"instruction": "Escribe la palabra y el número, en cualquier orden."},
		"fr": {"instruction": "Saisissez le mot et le nombre, dans l’ordre de votre choix."},
		"de": {"instruction": "Geben Sie das Wort und die Zahl ein, in beliebiger Reihenfolge."},
		"pt": {"instruction": "Digite a palavra e o número, em qualquer ordem."},
		"ru": {"instruction": "Введите слово и число в любом порядке."},
		"zh": {"instruction": "请输入图中的单词和数字，顺序不限。"},
		"ja": {"instruction": "画像の単語と数字を入力してください（順序は問いません）。"},
	}, lang.CaseInsensitive)
}

func label() lang.Label {
	return lang.Label{
		"en": "Handwriting",
		"es": "Escritura a mano",
		"fr": "Écriture manuscrite",
		"de": "Handschrift",
		"pt": "Escrita à mão",
		"ru": "Рукописный текст",
		"zh": "手写文字",
		"ja": "手書き文字",
	}
}
