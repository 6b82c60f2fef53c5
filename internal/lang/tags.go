package lang

import (
	"slices"
	"strings"
)

const traditionalChinese = "zh-hant"

// Tags lists the languages that every built-in table has, English first.
func Tags() []string {
	return append([]string{english, "es", "fr", "de", "pt", "ru", "zh", "ja"}, laterTags()...)
}

// laterTags are the built-in languages that released programs had to add themselves.
func laterTags() []string {
	return []string{"zh-Hant", "it", "nl", "pl", "tr", "uk", "ko", "id", "ar"}
}

// IsLater reports whether a built-in language is one that released programs had
// to add themselves. What they wrote for it must go on working.
func IsLater(tag string) bool { return slices.Contains(laterTags(), tag) }

// Lineage lists a tag and then those that stand in for it, nearest first and in
// lower case: "zh-tw", "zh-hant" and "zh" for "zh-TW".
func Lineage(tag string) (tags []string) {
	for tag = canonical(tag); tag != ""; tag = parentOf(tag) {
		tags = append(tags, tag)
	}
	return tags
}

// parentOf drops the last subtag (RFC 4647, section 3.4), but for the regions
// that imply Traditional Chinese. web/widget/words.js does the same.
func parentOf(tag string) string {
	switch tag {
	case "zh-tw", "zh-hk", "zh-mo":
		return traditionalChinese
	}
	return tag[:max(strings.LastIndexByte(tag, '-'), 0)]
}

func canonical(tag string) string {
	return strings.ToLower(strings.ReplaceAll(strings.TrimSpace(tag), "_", "-"))
}

func wellFormed(tag string) bool {
	for subtag := range strings.SplitSeq(tag, "-") {
		if subtag == "" || len(subtag) > 8 || strings.Trim(subtag, "abcdefghijklmnopqrstuvwxyz0123456789") != "" {
			return false
		}
	}
	return len(tag) >= 2 && len(tag) <= 64
}
