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
			"instruction":        "Escribe los caracteres de la imagen.",
			"instruction_digits": "Escribe los dígitos de la imagen.",
			"instruction_sum":    "Suma los dos números de la imagen y escribe el resultado.",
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
		"zh-Hant": {
			"instruction":        "請輸入圖中的字元。",
			"instruction_digits": "請輸入圖中的數字。",
			"instruction_sum":    "請將圖中的兩個數相加，並輸入結果。",
		},
		"it": {
			"instruction":        "Digita i caratteri dell’immagine.",
			"instruction_digits": "Digita le cifre dell’immagine.",
			"instruction_sum":    "Somma i due numeri dell’immagine e digita il risultato.",
		},
		"nl": {
			"instruction":        "Typ de tekens uit de afbeelding.",
			"instruction_digits": "Typ de cijfers uit de afbeelding.",
			"instruction_sum":    "Tel de twee getallen in de afbeelding op en typ de uitkomst.",
		},
		"pl": {
			"instruction":        "Wpisz znaki z obrazka.",
			"instruction_digits": "Wpisz cyfry z obrazka.",
			"instruction_sum":    "Dodaj dwie liczby z obrazka i wpisz wynik.",
		},
		"tr": {
			"instruction":        "Resimdeki karakterleri yazın.",
			"instruction_digits": "Resimdeki rakamları yazın.",
			"instruction_sum":    "Resimdeki iki sayıyı toplayın ve sonucu yazın.",
		},
		"uk": {
			"instruction":        "Введіть символи з малюнка.",
			"instruction_digits": "Введіть цифри з малюнка.",
			"instruction_sum":    "Додайте два числа на малюнку та введіть результат.",
		},
		"ko": {
			"instruction":        "그림에 보이는 문자를 입력하세요.",
			"instruction_digits": "그림에 보이는 숫자를 입력하세요.",
			"instruction_sum":    "그림에 보이는 두 수를 더한 값을 입력하세요.",
		},
		"id": {
			"instruction":        "Ketik karakter pada gambar.",
			"instruction_digits": "Ketik angka pada gambar.",
			"instruction_sum":    "Jumlahkan kedua bilangan pada gambar, lalu ketik hasilnya.",
		},
		"ar": {
			"instruction":        "اكتب الرموز الظاهرة في الصورة.",
			"instruction_digits": "اكتب الأرقام الظاهرة في الصورة من اليسار إلى اليمين.",
			"instruction_sum":    "اجمع العددين الظاهرين في الصورة واكتب الناتج.",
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

		"zh-Hant": "扭曲文字",

		"it": "Testo distorto",
		"nl": "Vervormde tekst",
		"pl": "Zniekształcony tekst",
		"tr": "Çarpık metin",
		"uk": "Спотворений текст",
		"ko": "왜곡된 문자",
		"id": "Teks terdistorsi",
		"ar": "نص مشوّه",
	}
}
