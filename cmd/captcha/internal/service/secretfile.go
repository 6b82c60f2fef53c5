package service

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/captcha/captcha/internal/userfile"
)

// fileSuffix makes the key of a secret into that of the file which holds it.
const fileSuffix = "_file"

// readText reads a file that the user names, in whichever encoding it is marked with.
func readText(path string) (string, error) {
	if _, err := os.Stat(path); err != nil { // this error has the whole path
		return "", err
	}
	return userfile.ReadText(os.DirFS(filepath.Dir(path)), filepath.Base(path))
}

// readSecretFile sets a key's value to the one line in the file at path, if there is a path.
func readSecretFile(key string, value *string, path string) error {
	if path == "" {
		return nil
	}
	if *value != "" {
		return fmt.Errorf("%s and %[1]s%s are both set; keep one", key, fileSuffix)
	}
	text, err := readText(path)
	if err != nil {
		return fmt.Errorf("%s%s: %w", key, fileSuffix, err)
	}
	if *value = strings.TrimSpace(text); *value == "" || strings.ContainsFunc(*value, unicode.IsControl) {
		return fmt.Errorf("%s%s: %s must hold one line of text: the value, and nothing else", key, fileSuffix, path)
	}
	return nil
}

// replacing is [text] for one of several ways to give a value. It drops the
// others, so that a flag overrides the environment and the file whichever they used.
func replacing(field *string, others ...*string) func(string) error {
	return func(value string) error {
		for _, other := range others {
			*other = ""
		}
		return text(field)(value)
	}
}
