package settings

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/captcha/captcha/cmd/captcha/internal/textfile"
)

// fileSuffix makes the key of a secret into that of the file which holds it.
const fileSuffix = "_file"

// readSecretFile sets a key's value to the one line in the file at path, if there is a path.
func readSecretFile(key string, value *string, path string) error {
	if path == "" {
		return nil
	}
	if *value != "" {
		return fmt.Errorf("%s and %[1]s%s are both set; keep one", key, fileSuffix)
	}
	text, err := textfile.Read(path)
	if err != nil {
		return fmt.Errorf("%s%s: %w", key, fileSuffix, err)
	}
	if *value = strings.TrimSpace(text); *value == "" || strings.ContainsFunc(*value, unicode.IsControl) {
		return fmt.Errorf("%s%s: %s must hold one line of text: the value, and nothing else", key, fileSuffix, path)
	}
	return nil
}
