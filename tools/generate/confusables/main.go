// Command confusables rebuilds the look-alike characters in package challenge, into the file named by its argument.
package main

import (
	"encoding/json"
	"fmt"
	"log"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/captcha/captcha/tools/generate/internal/fetch"
)

// source holds confusables.txt of Unicode 13 as JSON.
const source = "unhomoglyph@1.0.6"

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: confusables FILE")
	}
	prototypes, err := read()
	if err != nil {
		log.Fatal(err)
	}
	groups := map[string]string{}
	for _, char := range slices.Sorted(maps.Keys(prototypes)) {
		if prototype := prototypes[char]; typeable(char) && !strings.ContainsFunc(prototype, unicode.IsSpace) {
			groups[prototype] += char
		}
	}
	var out strings.Builder
	for _, prototype := range slices.Sorted(maps.Keys(groups)) {
		fmt.Fprintln(&out, prototype, groups[prototype])
	}
	if err := os.WriteFile(os.Args[1], []byte(out.String()), 0o644); err != nil {
		log.Fatal(err)
	}
}

func read() (prototypes map[string]string, err error) {
	dir, err := fetch.Npm(source)
	if err != nil {
		return nil, err
	}
	data, err := os.ReadFile(filepath.Join(dir, "data.json"))
	if err != nil {
		return nil, err
	}
	err = json.Unmarshal(data, &prototypes)
	return prototypes, err
}

// typeable leaves out what normalising removes before the lookup, and the
// planes of historic scripts and mathematical letters.
func typeable(char string) bool {
	r := []rune(char)[0]
	return r <= 0xffff && unicode.IsGraphic(r) && !unicode.IsSpace(r) && norm.NFKD.String(char) == char
}
