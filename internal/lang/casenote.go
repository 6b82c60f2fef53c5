package lang

import (
	"strings"
	"unicode"
)

// The keys of the notes that may follow an instruction.
const (
	CaseSensitive   = "case_sensitive"
	CaseInsensitive = "case_insensitive"
)

// The notes that case is ignored address nobody, so they suit a formal instruction and a familiar one.
func caseNotes() Table {
	return Table{
		"en": {CaseSensitive: "Upper and lower case matter.", CaseInsensitive: "Letter case does not matter."},
		"es": {CaseSensitive: "Se distinguen mayúsculas y minúsculas.", CaseInsensitive: "Valen mayúsculas o minúsculas."},
		"fr": {CaseSensitive: "Respectez les majuscules et les minuscules.", CaseInsensitive: "Majuscules ou minuscules, peu importe."},
		"de": {CaseSensitive: "Achten Sie auf Groß- und Kleinschreibung.", CaseInsensitive: "Groß- und Kleinschreibung spielt keine Rolle."},
		"pt": {CaseSensitive: "Diferencie maiúsculas de minúsculas.", CaseInsensitive: "Valem maiúsculas ou minúsculas."},
		"ru": {CaseSensitive: "Регистр букв учитывается.", CaseInsensitive: "Регистр букв не учитывается."},
		"zh": {CaseSensitive: "区分大小写。", CaseInsensitive: "不区分大小写。"},
		"ja": {CaseSensitive: "大文字と小文字は区別されます。", CaseInsensitive: "大文字と小文字は区別されません。"},

		"zh-Hant": {CaseSensitive: "區分大小寫。", CaseInsensitive: "不區分大小寫。"},

		"it": {CaseSensitive: "Maiuscole e minuscole contano.", CaseInsensitive: "Maiuscole o minuscole, non importa."},
		"nl": {CaseSensitive: "Let op hoofdletters en kleine letters.", CaseInsensitive: "Hoofdletters maken niet uit."},
		"pl": {CaseSensitive: "Wielkość liter ma znaczenie.", CaseInsensitive: "Wielkość liter nie ma znaczenia."},
		"tr": {CaseSensitive: "Büyük/küçük harf ayrımı vardır.", CaseInsensitive: "Büyük/küçük harf fark etmez."},
		"uk": {CaseSensitive: "Регістр літер має значення.", CaseInsensitive: "Регістр літер не має значення."},
		"ko": {CaseSensitive: "대소문자를 구분합니다.", CaseInsensitive: "대소문자를 구분하지 않습니다."},
		"id": {CaseSensitive: "Huruf besar dan kecil dibedakan.", CaseInsensitive: "Huruf besar dan kecil tidak dibedakan."},
		"ar": {CaseSensitive: "هناك فرق بين الأحرف الكبيرة والصغيرة.", CaseInsensitive: "لا فرق بين الأحرف الكبيرة والصغيرة."},
	}
}

// WithNotes adds the notes with the given keys to each language of a built-in table.
func WithNotes(table Table, keys ...string) Table {
	notes := caseNotes()
	for tag, text := range table {
		for _, key := range keys {
			text[key] = notes[tag][key]
		}
	}
	return table
}

// CaseNote returns the key of the note for an answer made of the characters in
// texts, or "" if none of them has a case.
func CaseNote(sensitive bool, texts ...string) string {
	for _, text := range texts {
		if !strings.ContainsFunc(text, func(r rune) bool { return unicode.SimpleFold(r) != r }) {
			continue
		}
		if sensitive {
			return CaseSensitive
		}
		return CaseInsensitive
	}
	return ""
}

// Join sets one sentence after another, which may be empty.
func Join(first, second string) string {
	if second == "" || strings.HasSuffix(first, "？") || strings.HasSuffix(first, "。") { // these hold their own space
		return first + second
	}
	return first + " " + second
}
