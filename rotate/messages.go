package rotate

import "github.com/captcha/captcha/internal/lang"

func messages() lang.Table {
	return lang.Table{
		"en":      {"instruction": "Turn each disc until its object is upright."},
		"es":      {"instruction": "Gira cada disco hasta que su objeto quede derecho."},
		"fr":      {"instruction": "Tournez chaque disque pour remettre son objet à l’endroit."},
		"de":      {"instruction": "Drehen Sie jede Scheibe, bis ihr Motiv aufrecht steht."},
		"pt":      {"instruction": "Gire cada disco até o objeto ficar em pé."},
		"ru":      {"instruction": "Поверните каждый круг так, чтобы предмет стоял прямо."},
		"zh":      {"instruction": "请旋转每个圆盘，将其中的物体摆正。"},
		"zh-Hant": {"instruction": "請旋轉每個圓盤，將其中的物件轉正。"},
		"ja":      {"instruction": "それぞれの円を回して、絵を正しい向きにしてください。"},
		"it":      {"instruction": "Ruota ogni disco finché il suo oggetto è dritto."},
		"nl":      {"instruction": "Draai elke schijf tot het voorwerp rechtop staat."},
		"pl":      {"instruction": "Obróć każde koło tak, aby przedmiot stał prosto."},
		"tr":      {"instruction": "Her diski, içindeki nesne dik durana kadar döndürün."},
		"uk":      {"instruction": "Поверніть кожне коло так, щоб предмет стояв прямо."},
		"ko":      {"instruction": "각 원판을 돌려 그림을 똑바로 세우세요."},
		"id":      {"instruction": "Putar setiap cakram sampai bendanya tegak."},
		"ar":      {"instruction": "أدر كل قرص حتى يستقيم الشكل الذي فيه."},
	}
}

func label() lang.Label {
	return lang.Label{
		"en":      "Turn upright",
		"es":      "Enderezar",
		"fr":      "Remettre à l’endroit",
		"de":      "Aufrecht drehen",
		"pt":      "Endireitar",
		"ru":      "Поворот картинок",
		"zh":      "旋转摆正",
		"zh-Hant": "旋轉轉正",
		"ja":      "回して直す",
		"it":      "Raddrizzare",
		"nl":      "Rechtop draaien",
		"pl":      "Obracanie obrazków",
		"tr":      "Döndürme",
		"uk":      "Поворот малюнків",
		"ko":      "돌려 세우기",
		"id":      "Putar tegak",
		"ar":      "تدوير الصور",
	}
}
