// Package textfile reads the text files that settings and store URLs name.
package textfile

import (
	"os"
	"path/filepath"

	"github.com/captcha/captcha/internal/userfile"
)

// Read returns a file's text, decoded as its byte order mark says.
func Read(path string) (string, error) {
	if _, err := os.Stat(path); err != nil { // this error has the whole path
		return "", err
	}
	return userfile.ReadText(os.DirFS(filepath.Dir(path)), filepath.Base(path))
}
