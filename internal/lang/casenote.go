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
	}
}

// WithNotes adds the notes with the given keys to each language of a built-in table.
func WithNotes(table Table, keys ...string) Table {
	for tag, notes := range caseNotes() {
		for _, key := range keys {
			table[tag][key] = notes[key]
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
