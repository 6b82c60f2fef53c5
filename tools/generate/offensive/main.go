// Command offensive rebuilds the list of rude words in internal/lettering, into the file named by its argument.
package main

import (
	"encoding/json"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/captcha/captcha/tools/generate/internal/fetch"
)

// additions are slurs and slights that the two lists miss or rate as harmless.
const additions = "nazi hitler kkk kys wtf stfu fck fuk fkn cnt jew gay die kill dead fat ugly dumb spaz tard mong crip gimp midget"

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: offensive FILE")
	}
	var words []string
	if err := json.Unmarshal(read("naughty-words@1.2.0", "en.json"), &words); err != nil {
		log.Fatal(err)
	}
	// cuss rates each word from 0, seldom meant rudely, to 2.
	for _, match := range regexp.MustCompile(`(?m)^  (\w+): [12],?$`).FindAllSubmatch(read("cuss@2.2.0", "index.js"), -1) {
		words = append(words, string(match[1]))
	}
	words = append(words, strings.Fields(additions)...)
	fits := regexp.MustCompile(`^[a-z]{3,8}$`)
	words = slices.DeleteFunc(words, func(word string) bool { return !fits.MatchString(word) })
	slices.Sort(words)
	words = slices.Compact(words)

	var out strings.Builder
	for _, word := range words {
		if !slices.ContainsFunc(words, func(part string) bool { return part != word && strings.Contains(word, part) }) {
			out.WriteString(word + "\n")
		}
	}
	if err := os.WriteFile(os.Args[1], []byte(out.String()), 0o644); err != nil {
		log.Fatal(err)
	}
}

func read(spec, file string) []byte {
	dir, err := fetch.Npm(spec)
	if err != nil {
		log.Fatal(err)
	}
	data, err := os.ReadFile(filepath.Join(dir, file))
	if err != nil {
		log.Fatal(err)
	}
	return data
}
