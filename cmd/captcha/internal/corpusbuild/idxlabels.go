package corpusbuild

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"strconv"
	"strings"
	"unicode"

	"github.com/captcha/captcha/internal/userfile"
)

// labelsOf returns the name of the labels that go with images. Either file may be gzipped.
func labelsOf(fsys fs.FS, images string) string {
	dir, base := path.Split(images)
	name := dir + strings.NewReplacer("images", "labels", "idx3", "idx1").Replace(strings.ToLower(base))
	for _, other := range []string{name, strings.TrimSuffix(name, ".gz"), name + ".gz"} {
		if other, found := userfile.Find(fsys, other); found {
			return other
		}
	}
	return name
}

// mappingName follows EMNIST: emnist-letters-train-images-… has emnist-letters-mapping.txt.
func mappingName(images string) string {
	dir, base := path.Split(images)
	prefix, _, _ := strings.Cut(strings.ToLower(base), "images")
	return dir + strings.TrimSuffix(strings.TrimSuffix(prefix, "train-"), "test-") + "mapping.txt"
}

// mappingOf returns the characters of the labels: from the mapping file, or else
// as in the EMNIST split that the name gives, or else the digits.
func mappingOf(fsys fs.FS, images string) (map[byte]rune, error) {
	const digits, capitals, lower = "0123456789", "ABCDEFGHIJKLMNOPQRSTUVWXYZ", "abcdefghijklmnopqrstuvwxyz"
	chars := map[byte]rune{}
	name, _ := userfile.Find(fsys, mappingName(images))
	text, err := userfile.ReadText(fsys, name)
	switch {
	case err == nil:
		if chars, err = parseMapping(text); err != nil {
			return nil, fmt.Errorf("%q: %w", name, err)
		}
	case !errors.Is(err, fs.ErrNotExist):
		return nil, err
	default:
		order, first := digits, 0
		switch base := strings.ToLower(path.Base(images)); {
		case strings.Contains(base, "letters"):
			order, first = lower, 1
		case strings.Contains(base, "byclass"):
			order += capitals + lower
		case strings.Contains(base, "balanced"), strings.Contains(base, "bymerge"):
			order += capitals + "abdefghnqrt"
		}
		for i, char := range order {
			chars[byte(first+i)] = char
		}
	}
	// Where only some letters have both cases, the other classes hold both, and words need the lower.
	var all []byte
	for _, char := range chars {
		all = append(all, string(char)...)
	}
	for label, char := range chars {
		if bytes.ContainsFunc(all, unicode.IsLower) && !bytes.ContainsRune(all, unicode.ToLower(char)) {
			chars[label] = unicode.ToLower(char)
		}
	}
	return chars, nil
}

// parseMapping reads lines of a label and its code points in decimal. Of several, the last counts.
func parseMapping(text string) (map[byte]rune, error) {
	chars := map[byte]rune{}
	for _, line := range userfile.Lines(text) {
		fields := strings.Fields(line.Text)
		label, labelErr := strconv.ParseUint(fields[0], 10, 8)
		code, codeErr := strconv.ParseUint(fields[len(fields)-1], 10, 21)
		if labelErr != nil || codeErr != nil || len(fields) < 2 || !isWritten(rune(code)) {
			return nil, fmt.Errorf("line %d is %.40q, not a label and the decimal code of a letter or digit, as in \"1 97\"", line.Number, line.Text)
		}
		chars[byte(label)] = rune(code)
	}
	return chars, nil
}
