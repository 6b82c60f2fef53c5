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

		"zh-Hant": {"instruction": "請輸入每個畫面中的大型字元。", lang.CaseInsensitive: "不區分大小寫。"},

		"it": {"instruction": "Digita la lettera grande di ogni schermata.", lang.CaseInsensitive: "Maiuscola o minuscola."},
		"nl": {"instruction": "Typ de grote letter van elk scherm.", lang.CaseInsensitive: "Hoofdletter of kleine letter."},
		"pl": {"instruction": "Wpisz literę widoczną na każdym ekranie.", lang.CaseInsensitive: "Wielka lub mała."},
		"tr": {"instruction": "Her ekranda çizilen harfi yazın.", lang.CaseInsensitive: "Büyük/küçük harf fark etmez."},
		"uk": {"instruction": "Введіть літеру, зображену на кожному екрані.", lang.CaseInsensitive: "Регістр неважливий."},
		"ko": {"instruction": "각 화면의 큰 글자를 입력하세요.", lang.CaseInsensitive: "대소문자는 상관없습니다."},
		"id": {"instruction": "Ketik huruf yang tampak di tiap layar.", lang.CaseInsensitive: "Boleh kapital atau kecil."},
		"ar": {"instruction": "اكتب الحرف المرسوم في كل شاشة.", lang.CaseInsensitive: "لا فرق بين الكبير والصغير."},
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

		"zh-Hant": "字元畫",

		"it": "Disegno di testo",
		"nl": "Teksttekening",
		"pl": "Grafika tekstowa",
		"tr": "Metin çizimi",
		"uk": "Текстова графіка",
		"ko": "텍스트 아트",
		"id": "Seni teks",
		"ar": "رسم نصي",
	}
}
