package sshauth

import "github.com/captcha/captcha/internal/lang"

func messages() lang.Table {
	return lang.Table{
		"en": {"password": "Password:", "refused": "A letter or the password was wrong. Try again."},
		"es": {"password": "Contraseña:", "refused": "Una letra o la contraseña era incorrecta. Inténtalo de nuevo."},
		"fr": {"password": "Mot de passe :", "refused": "Une lettre ou le mot de passe était incorrect. Réessayez."},
		"de": {"password": "Passwort:", "refused": "Ein Buchstabe oder das Passwort war falsch. Versuchen Sie es erneut."},
		"pt": {"password": "Senha:", "refused": "Uma letra ou a senha estava errada. Tente novamente."},
		"ru": {"password": "Пароль:", "refused": "Неверная буква или пароль. Попробуйте ещё раз."},
		"zh": {"password": "密码：", "refused": "字符或密码有误，请重试。"},
		"ja": {"password": "パスワード:", "refused": "文字またはパスワードが違います。もう一度お試しください。"},

		"zh-Hant": {"password": "密碼：", "refused": "字元或密碼有誤，請重試。"},

		"it": {"password": "Password:", "refused": "Una lettera o la password era errata. Riprova."},
		"nl": {"password": "Wachtwoord:", "refused": "Een letter of het wachtwoord was onjuist. Probeer het opnieuw."},
		"pl": {"password": "Hasło:", "refused": "Błędna litera lub błędne hasło. Spróbuj ponownie."},
		"tr": {"password": "Parola:", "refused": "Bir harf veya parola yanlıştı. Tekrar deneyin."},
		"uk": {"password": "Пароль:", "refused": "Неправильна літера або пароль. Спробуйте ще раз."},
		"ko": {"password": "비밀번호:", "refused": "글자 또는 비밀번호가 틀렸습니다. 다시 시도하세요."},
		"id": {"password": "Kata sandi:", "refused": "Ada huruf atau kata sandi yang salah. Coba lagi."},
		"ar": {"password": "كلمة المرور:", "refused": "أحد الأحرف أو كلمة المرور غير صحيح. أعد المحاولة."},
	}
}
