package pow

import "github.com/captcha/captcha/internal/lang"

func messages() lang.Table {
	return lang.Table{
		"en": {"instruction": "Your device is doing a short calculation. There is nothing to type."},
		"es": {"instruction": "Tu dispositivo está haciendo un cálculo breve. No tienes que escribir nada."},
		"fr": {"instruction": "Votre appareil effectue un court calcul. Vous n’avez rien à saisir."},
		"de": {"instruction": "Ihr Gerät führt eine kurze Berechnung aus. Sie müssen nichts eingeben."},
		"pt": {"instruction": "O seu dispositivo está fazendo um cálculo rápido. Não é preciso digitar nada."},
		"ru": {"instruction": "Ваше устройство выполняет короткое вычисление. Ничего вводить не нужно."},
		"zh": {"instruction": "您的设备正在进行一次简短的计算，无需输入任何内容。"},
		"ja": {"instruction": "お使いの端末で短い計算を行っています。入力は不要です。"},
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
	}
}
