package click

import "github.com/captcha/captcha/internal/lang"

func messages() lang.Table {
	return lang.Table{
		"en":      {"instruction": "Find the objects from the top row in the picture, and select them in that order."},
		"es":      {"instruction": "Busca en la imagen los objetos de la fila superior y selecciónalos en ese orden."},
		"fr":      {"instruction": "Retrouvez dans l’image les objets de la rangée du haut et sélectionnez-les dans cet ordre."},
		"de":      {"instruction": "Suchen Sie die Motive der oberen Reihe im Bild und wählen Sie sie in dieser Reihenfolge aus."},
		"pt":      {"instruction": "Encontre na imagem os objetos da faixa superior e selecione-os nessa ordem."},
		"ru":      {"instruction": "Найдите на картинке предметы из верхнего ряда и нажмите на них в том же порядке."},
		"zh":      {"instruction": "请在图片中找到顶部所示的物体，并按顺序点击。"},
		"zh-Hant": {"instruction": "請在圖片中找出頂端所示的物件，並依序點選。"},
		"ja":      {"instruction": "上の段に並んだものを絵の中から探し、同じ順に選んでください。"},
		"it":      {"instruction": "Trova nell’immagine gli oggetti della riga in alto e selezionali in quell’ordine."},
		"nl":      {"instruction": "Zoek de voorwerpen uit de bovenste rij in de afbeelding en kies ze in die volgorde."},
		"pl":      {"instruction": "Znajdź na obrazku przedmioty z górnego rzędu i wybierz je w tej samej kolejności."},
		"tr":      {"instruction": "Üst sıradaki nesneleri resimde bulun ve aynı sırayla seçin."},
		"uk":      {"instruction": "Знайдіть на малюнку предмети з верхнього ряду й натисніть на них у тому самому порядку."},
		"ko":      {"instruction": "맨 윗줄의 사물을 그림에서 찾아 같은 순서로 선택하세요."},
		"id":      {"instruction": "Temukan benda dari baris atas di dalam gambar, lalu pilih sesuai urutannya."},
		"ar":      {"instruction": "ابحث في الصورة عن عناصر الصف العلوي، واخترها بترتيبها من اليسار إلى اليمين."},
	}
}

func label() lang.Label {
	return lang.Label{
		"en":      "Objects in order",
		"es":      "Objetos en orden",
		"fr":      "Objets dans l’ordre",
		"de":      "Motive der Reihe nach",
		"pt":      "Objetos em ordem",
		"ru":      "Предметы по порядку",
		"zh":      "按顺序点击",
		"zh-Hant": "依序點選",
		"ja":      "順番に選ぶ",
		"it":      "Oggetti in ordine",
		"nl":      "Voorwerpen op volgorde",
		"pl":      "Przedmioty po kolei",
		"tr":      "Sıralı nesneler",
		"uk":      "Предмети по черзі",
		"ko":      "순서대로 선택",
		"id":      "Benda berurutan",
		"ar":      "عناصر بالترتيب",
	}
}
