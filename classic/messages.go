package classic

import "github.com/captcha/captcha/internal/lang"

func messages() lang.Table {
	return lang.WithNotes(lang.Table{
		"en": {
			"instruction":        "Type the characters in the picture.",
			"instruction_digits": "Type the digits in the picture.",
			"instruction_sum":    "Add the two numbers in the picture and type the result.",
		},
		"es": {
			"instruction":        "Escriba los caracteres de la imagen.",
			"instruction_digits": "Escriba los dígitos de la imagen.",
			"instruction_sum":    "Sume los dos números de la imagen y escriba el resultado.",
		},
		"fr": {
			"instruction":        "Saisissez les caractères de l’image.",
			"instruction_digits": "Saisissez les chiffres de l’image.",
			"instruction_sum":    "Additionnez les deux nombres de l’image et saisissez le résultat.",
		},
		"de": {
			"instruction":        "Geben Sie die Zeichen aus dem Bild ein.",
			"instruction_digits": "Geben Sie die Ziffern aus dem Bild ein.",
			"instruction_sum":    "Addieren Sie die beiden Zahlen im Bild und geben Sie das Ergebnis ein.",
		},
		"pt": {
			"instruction":        "Digite os caracteres da imagem.",
			"instruction_digits": "Digite os algarismos da imagem.",
			"instruction_sum":    "Some os dois números da imagem e digite o resultado.",
		},
		"ru": {
			"instruction":        "Введите символы с картинки.",
			"instruction_digits": "Введите цифры с картинки.",
			"instruction_sum":    "Сложите два числа на картинке и введите результат.",
		},
		"zh": {
			"instruction":        "请输入图中的字符。",
			"instruction_digits": "请输入图中的数字。",
			"instruction_sum":    "请将图中的两个数相加，并输入结果。",
		},
		"ja": {
			"instruction":        "画像の文字を入力してください。",
			"instruction_digits": "画像の数字を入力してください。",
			"instruction_sum":    "画像の2つの数を足して、答えを入力してください。",
		},
	}, lang.CaseSensitive, lang.CaseInsensitive)
}

func label() lang.Label {
	return lang.Label{
		"en": "Distorted text",
		"es": "Texto distorsionado",
		"fr": "Texte déformé",
		"de": "Verzerrter Text",
		"pt": "Texto distorcido",
		"ru": "Искажённый текст",
		"zh": "扭曲文字",
		"ja": "ゆがんだ文字",
	}
}
