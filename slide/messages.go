package slide

import "github.com/captcha/captcha/internal/lang"

func messages() lang.Table {
	return lang.Table{
		"en":      {"instruction": "Move the piece into the hole of the same shape."},
		"es":      {"instruction": "Lleva la pieza al hueco que tiene su misma forma."},
		"fr":      {"instruction": "Placez la pièce dans le trou de même forme."},
		"de":      {"instruction": "Bewegen Sie das Puzzleteil in die Lücke mit derselben Form."},
		"pt":      {"instruction": "Leve a peça até o espaço com o mesmo formato."},
		"ru":      {"instruction": "Переместите деталь в вырез такой же формы."},
		"zh":      {"instruction": "请将拼图块移到形状相同的缺口中。"},
		"zh-Hant": {"instruction": "請將拼圖片移到形狀相同的缺口中。"},
		"ja":      {"instruction": "ピースを同じ形の穴に動かしてください。"},
		"it":      {"instruction": "Sposta il pezzo nello spazio con la stessa forma."},
		"nl":      {"instruction": "Verplaats het puzzelstuk naar het gat met dezelfde vorm."},
		"pl":      {"instruction": "Przesuń element w otwór o tym samym kształcie."},
		"tr":      {"instruction": "Parçayı aynı şekildeki boşluğa taşıyın."},
		"uk":      {"instruction": "Перемістіть деталь у виріз такої самої форми."},
		"ko":      {"instruction": "조각을 같은 모양의 빈자리로 옮기세요."},
		"id":      {"instruction": "Pindahkan kepingan ke lubang yang bentuknya sama."},
		"ar":      {"instruction": "انقل القطعة إلى الفراغ الذي له الشكل نفسه."},
	}
}

func label() lang.Label {
	return lang.Label{
		"en":      "Jigsaw piece",
		"es":      "Pieza de puzle",
		"fr":      "Pièce de puzzle",
		"de":      "Puzzleteil",
		"pt":      "Quebra-cabeça",
		"ru":      "Пазл",
		"zh":      "拼图",
		"zh-Hant": "拼圖",
		"ja":      "パズル",
		"it":      "Pezzo di puzzle",
		"nl":      "Puzzelstuk",
		"pl":      "Element układanki",
		"tr":      "Yapboz parçası",
		"uk":      "Пазл",
		"ko":      "퍼즐 조각",
		"id":      "Kepingan puzzle",
		"ar":      "قطعة أحجية",
	}
}
