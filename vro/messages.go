package vro

import "github.com/captcha/captcha/internal/lang"

func messages() lang.Table {
	return lang.WithNotes(lang.Table{
		"en": {
			"instruction":            "Type the large characters in the order of the numbers under them, lowest number first.",
			"instruction_descending": "Type the large characters in the order of the numbers under them, highest number first.",
		},
		"es": {
			"instruction":            "Escribe los caracteres grandes en el orden de los números que tienen debajo, de menor a mayor.",
			"instruction_descending": "Escribe los caracteres grandes en el orden de los números que tienen debajo, de mayor a menor.",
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
		"zh-Hant": {
			"instruction":            "請依下方數字由小到大的順序，輸入對應的大型字元。",
			"instruction_descending": "請依下方數字由大到小的順序，輸入對應的大型字元。",
		},
		"it": {
			"instruction":            "Digita i caratteri grandi nell’ordine dei numeri sotto di essi, dal più piccolo al più grande.",
			"instruction_descending": "Digita i caratteri grandi nell’ordine dei numeri sotto di essi, dal più grande al più piccolo.",
		},
		"nl": {
			"instruction":            "Typ de grote tekens in de volgorde van de getallen eronder, van laag naar hoog.",
			"instruction_descending": "Typ de grote tekens in de volgorde van de getallen eronder, van hoog naar laag.",
		},
		"pl": {
			"instruction":            "Wpisz duże znaki w kolejności liczb pod nimi, od najmniejszej do największej.",
			"instruction_descending": "Wpisz duże znaki w kolejności liczb pod nimi, od największej do najmniejszej.",
		},
		"tr": {
			"instruction":            "Büyük karakterleri, altlarındaki sayılara göre küçükten büyüğe doğru sırayla yazın.",
			"instruction_descending": "Büyük karakterleri, altlarındaki sayılara göre büyükten küçüğe doğru sırayla yazın.",
		},
		"uk": {
			"instruction":            "Введіть великі символи в порядку чисел під ними, від найменшого до найбільшого.",
			"instruction_descending": "Введіть великі символи в порядку чисел під ними, від найбільшого до найменшого.",
		},
		"ko": {
			"instruction":            "큰 문자를 그 아래 숫자가 작은 것부터 순서대로 입력하세요.",
			"instruction_descending": "큰 문자를 그 아래 숫자가 큰 것부터 순서대로 입력하세요.",
		},
		"id": {
			"instruction":            "Ketik karakter yang berukuran besar sesuai urutan angka di bawahnya, mulai dari angka terkecil.",
			"instruction_descending": "Ketik karakter yang berukuran besar sesuai urutan angka di bawahnya, mulai dari angka terbesar.",
		},
		"ar": {
			"instruction":            "اكتب الرموز الكبيرة بترتيب الأعداد التي تحتها، من الأصغر إلى الأكبر.",
			"instruction_descending": "اكتب الرموز الكبيرة بترتيب الأعداد التي تحتها، من الأكبر إلى الأصغر.",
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

		"zh-Hant": "字元排序",

		"it": "Caratteri in ordine",
		"nl": "Tekens op volgorde",
		"pl": "Znaki po kolei",
		"tr": "Sıralı karakterler",
		"uk": "Символи за порядком",
		"ko": "문자 순서 맞추기",
		"id": "Urutan karakter",
		"ar": "ترتيب الرموز",
	}
}
