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

		"zh-Hant": {"instruction": "請輸入圖中的單字和數字，順序不限。"},

		"it": {"instruction": "Digita la parola e il numero, in qualsiasi ordine."},
		"nl": {"instruction": "Typ het woord en het getal, in willekeurige volgorde."},
		"pl": {"instruction": "Wpisz słowo i liczbę w dowolnej kolejności."},
		"tr": {"instruction": "Kelimeyi ve sayıyı istediğiniz sırayla yazın."},
		"uk": {"instruction": "Введіть слово та число в будь-якому порядку."},
		"ko": {"instruction": "단어와 숫자를 순서에 상관없이 입력하세요."},
		"id": {"instruction": "Ketik kata dan bilangannya, dengan urutan bebas."},
		"ar": {"instruction": "اكتب الكلمة والعدد بأي ترتيب."},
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

		"zh-Hant": "手寫文字",

		"it": "Scrittura a mano",
		"nl": "Handschrift",
		"pl": "Pismo odręczne",
		"tr": "El yazısı",
		"uk": "Рукописний текст",
		"ko": "손글씨",
		"id": "Tulisan tangan",
		"ar": "خط اليد",
	}
}
