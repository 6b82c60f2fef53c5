package pow

import "github.com/captcha/captcha/internal/lang"

func messages() lang.Table {
	return lang.Table{
		"en": {"instruction": "Your device is doing a short calculation. There is nothing to type."},
		"es": {"instruction": "Tu dispositivo está haciendo un cálculo breve. No tienes que escribir nada."},
		"fr": {"instruction": "Votre appareil effectue un court calcul. Vous n’avez rien à saisir."},
		"de": {"instruction": "Ihr Gerät führt eine kurze Berechnung aus. Sie müssen nichts eingeben."},
		"pt": {"instruction": "Seu dispositivo está fazendo um cálculo rápido. Não é preciso digitar nada."},
		"ru": {"instruction": "Ваше устройство выполняет короткое вычисление. Ничего вводить не нужно."},
		"zh": {"instruction": "您的设备正在进行一次简短的计算，无需输入任何内容。"},
		"ja": {"instruction": "お使いの端末で短い計算を行っています。入力は不要です。"},

		"zh-Hant": {"instruction": "您的裝置正在進行簡短的運算，不需要輸入任何內容。"},

		"it": {"instruction": "Il tuo dispositivo sta eseguendo un breve calcolo. Non devi digitare nulla."},
		"nl": {"instruction": "Je apparaat voert een korte berekening uit. Je hoeft niets te typen."},
		"pl": {"instruction": "Twoje urządzenie wykonuje krótkie obliczenie. Nie musisz nic wpisywać."},
		"tr": {"instruction": "Cihazınız kısa bir hesaplama yapıyor. Bir şey yazmanız gerekmiyor."},
		"uk": {"instruction": "Ваш пристрій виконує коротке обчислення. Нічого вводити не потрібно."},
		"ko": {"instruction": "기기에서 간단한 계산을 하고 있습니다. 입력할 내용은 없습니다."},
		"id": {"instruction": "Perangkat Anda sedang melakukan perhitungan singkat. Tidak ada yang perlu diketik."},
		"ar": {"instruction": "يُجري جهازك عملية حسابية قصيرة. لا حاجة إلى كتابة أي شيء."},
	}
}

func label() lang.Label {
	return lang.Label{
		"en": "Automatic check",
		"es": "Verificación automática",
		"fr": "Vérification automatique",
		"de": "Automatische Prüfung",
		"pt": "Verificação automática",
		"ru": "Автопроверка",
		"zh": "自动验证",
		"ja": "自動確認",

		"zh-Hant": "自動驗證",

		"it": "Verifica automatica",
		"nl": "Automatische controle",
		"pl": "Automatyczna weryfikacja",
		"tr": "Otomatik doğrulama",
		"uk": "Автоперевірка",
		"ko": "자동 확인",
		"id": "Pemeriksaan otomatis",
		"ar": "فحص تلقائي",
	}
}
