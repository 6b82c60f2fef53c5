package vro

import "github.com/captcha/captcha/internal/lang"

func messages() lang.Table {
	return lang.WithNotes(lang.Table{
		"en": {
			"instruction":            "Type the large characters in the order of the numbers under them, lowest number first.",
			"instruction_descending": "Type the large characters in the order of the numbers under them, highest number first.",
		},
		"es": {
			"instruction":            "Escriba los caracteres grandes en el orden de los números que tienen debajo, de menor a mayor.",
			"instruction_descending": "Escriba los caracteres grandes en el orden de los números que tienen debajo, de mayor a menor.",
		},
		"fr": {
			"instruction":            "Saisissez les grands caractères dans l’ordre des numéros placés dessous, du plus petit au plus grand.",
			"instruction_descending": "Saisissez les grands caractères dans l’ordre des numéros placés dessous, du plus grand au plus petit.",
		},
		"de": {
			"instruction":            "Geben Sie die großen Zeichen in der Reihenfolge der Zahlen darunter ein, die kleinste Zahl zuerst.",
			"instruction_descending": "Geben Sie die großen Zeichen in der Reihenfolge der Zahlen darunter ein, die größte Zahl zuerst.",
		},
		"pt": {
			"instruction":            "Digite os caracteres grandes na ordem dos números abaixo deles, do menor para o maior.",
			"instruction_descending": "Digite os caracteres grandes na ordem dos números abaixo deles, do maior para o menor.",
		},
		"ru": {
			"instruction":            "Введите крупные символы в порядке чисел под ними, от меньшего к большему.",
			"instruction_descending": "Введите крупные символы в порядке чисел под ними, от большего к меньшему.",
		},
		"zh": {
			"instruction":            "请按下方数字从小到大的顺序，输入对应的大号字符。",
			"instruction_descending": "请按下方数字从大到小的顺序，输入对应的大号字符。",
		},
		"ja": {
			"instruction":            "大きな文字を、その下の数字が小さい順に入力してください。",
			"instruction_descending": "大きな文字を、その下の数字が大きい順に入力してください。",
		},
	}, lang.CaseSensitive, lang.CaseInsensitive)
}

func label() lang.Label {
	return lang.Label{
		"en": "Characters in order",
		"es": "Caracteres en orden",
		"fr": "Caractères à ordonner",
		"de": "Zeichen ordnen",
		"pt": "Caracteres em ordem",
		"ru": "Символы по порядку",
		"zh": "字符排序",
		"ja": "文字の並べ替え",
	}
}
