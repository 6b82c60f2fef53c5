package motion

import "github.com/captcha/captcha/internal/lang"

func messages() lang.Table {
	return lang.WithNotes(lang.Table{
		"en":      {"instruction": "Type the characters that appear in the moving dots."},
		"es":      {"instruction": "Escribe los caracteres que aparecen entre los puntos en movimiento."},
		"fr":      {"instruction": "Saisissez les caractères qui apparaissent dans les points en mouvement."},
		"de":      {"instruction": "Geben Sie die Zeichen ein, die in den bewegten Punkten erscheinen."},
		"pt":      {"instruction": "Digite os caracteres que aparecem entre os pontos em movimento."},
		"ru":      {"instruction": "Введите символы, которые видны среди движущихся точек."},
		"zh":      {"instruction": "请输入移动的小点中显现的字符。"},
		"ja":      {"instruction": "動く点の中に浮かび上がる文字を入力してください。"},
		"zh-Hant": {"instruction": "請輸入移動的小點中浮現的字元。"},
		"it":      {"instruction": "Digita i caratteri che compaiono tra i punti in movimento."},
		"nl":      {"instruction": "Typ de tekens die in de bewegende stippen verschijnen."},
		"pl":      {"instruction": "Wpisz znaki widoczne wśród poruszających się kropek."},
		"tr":      {"instruction": "Hareketli noktaların arasında beliren karakterleri yazın."},
		"uk":      {"instruction": "Введіть символи, які видно серед рухомих точок."},
		"ko":      {"instruction": "움직이는 점 사이에 나타나는 문자를 입력하세요."},
		"id":      {"instruction": "Ketik karakter yang tampak di antara titik-titik yang bergerak."},
		"ar":      {"instruction": "اكتب الرموز التي تظهر بين النقاط المتحركة."},
	}, lang.CaseInsensitive)
}

func label() lang.Label {
	return lang.Label{
		"en":      "Text in motion",
		"es":      "Texto en movimiento",
		"fr":      "Texte en mouvement",
		"de":      "Text in Bewegung",
		"pt":      "Texto em movimento",
		"ru":      "Текст в движении",
		"zh":      "动态文字",
		"ja":      "動きで見える文字",
		"zh-Hant": "動態文字",
		"it":      "Testo in movimento",
		"nl":      "Tekst in beweging",
		"pl":      "Tekst w ruchu",
		"tr":      "Hareketli metin",
		"uk":      "Текст у русі",
		"ko":      "움직이는 문자",
		"id":      "Teks bergerak",
		"ar":      "نص متحرك",
	}
}
