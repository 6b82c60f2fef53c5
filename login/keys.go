package login

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// keyVersion is hashed into every key. docs/formats.md gives their form.
const keyVersion = "login1"

// digest puts its length before each word, so that no name can pose as two words.
func (g *Guard) digest(words ...string) []byte {
	mac := hmac.New(sha256.New, g.options.Secret)
	for _, word := range append([]string{keyVersion, g.options.Namespace}, words...) {
		_, _ = fmt.Fprintf(mac, "%d:%s", len(word), word) // a hash cannot fail
	}
	return mac.Sum(nil)
}

func (g *Guard) key(words ...string) string {
	return base64.RawURLEncoding.EncodeToString(g.digest(words...)[:16])
}

// foldName merges the spellings that a database's collation may take for one name,
// often without the application's knowing. Each would be 3 more guesses. To merge
// two real accounts costs only an early challenge, so this is for the strangers'
// count alone: the owner of "Ann" must not become a known machine of "ann".
func foldName(user string) string {
	folded := strings.Map(func(r rune) rune {
		if unicode.In(r, unicode.Mn, unicode.Z, unicode.Cc, unicode.Cf, unicode.Other_Default_Ignorable_Code_Point) {
			return -1
		}
		return unicode.ToLower(unicode.ToUpper(r)) // by way of upper case, for ς and ı
	}, norm.NFKD.String(user))
	// Collations take these letters apart, and Unicode's decomposition does not.
	return strings.NewReplacer("ß", "ss", "æ", "ae", "œ", "oe", "ø", "o", "đ", "d", "ð", "d", "ħ", "h", "ł", "l").Replace(folded)
}
