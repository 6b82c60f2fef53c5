// Command words rebuilds the word list of package handwritten. A seed picks its
// word by position, so the output must never change.
package main

import (
	_ "embed"
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/captcha/captcha/tools/generate/internal/fetch"
)

var (
	//go:embed sensitive.txt
	sensitiveText string
	//go:embed rare.txt
	rareText string
)

type set map[string]bool

func (s set) add(words ...string) {
	for _, word := range words {
		s[word] = true
	}
}

func (s set) hasAny(words []string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return s[word] })
}

func main() {
	out := flag.String("out", "words.txt", "the file to write")
	flag.Parse()
	if err := run(*out); err != nil {
		log.Fatal(err)
	}
}

func run(out string) error {
	common, err := scowl(10, 20)
	if err != nil {
		return err
	}
	known, err := scowl(10, 20, 35)
	if err != nil {
		return err
	}
	offensive, err := filters()
	if err != nil {
		return err
	}
	offensive.add(listed(sensitiveText)...)
	rare := set{}
	rare.add(listed(rareText)...)

	var words []string
	for _, word := range slices.Sorted(maps.Keys(known)) {
		derivedFrom := stems(word, "s", "ed", "ing", "er", "ers", "est", "ly", "y")
		// The oddities of level 35 are mostly derived forms, such as "aptest".
		usual := common[word] || !known.hasAny(derivedFrom) || common.hasAny(stems(word, "s", "ed", "ing")) ||
			known.hasAny(stems(word, "s")) && !rare.hasAny(derivedFrom) && len(word) <= 5
		if len(word) >= 4 && len(word) <= 7 && usual && !rare[word] && !offensive[word] && !offensive.hasAny(derivedFrom) {
			words = append(words, word)
		}
	}
	fmt.Println(len(words), "words")
	return os.WriteFile(out, []byte(strings.Join(words, "\n")+"\n"), 0o644)
}

// stems returns what word may have been before it took one of the endings.
func stems(word string, endings ...string) []string {
	var found []string
	for _, ending := range endings {
		stem, ok := strings.CutSuffix(word, ending)
		if !ok || len(stem) < 2 {
			continue
		}
		found = append(found, stem)
		if ending == "s" {
			if stem, ok = strings.CutSuffix(stem, "e"); !ok || len(stem) < 2 {
				continue
			}
			found = append(found, stem)
		} else {
			found = append(found, stem+"e")
		}
		switch last := len(stem) - 1; stem[last] {
		case stem[last-1]:
			found = append(found, stem[:last])
		case 'i':
			found = append(found, stem[:last]+"y")
		}
	}
	return slices.DeleteFunc(found, func(stem string) bool { return len(stem) < 3 })
}

// scowl returns the lower-case words that all spellings of English share.
func scowl(levels ...int) (set, error) {
	dir, err := fetch.Debian("scowl=2020.12.07-2")
	if err != nil {
		return nil, err
	}
	words := set{}
	for _, level := range levels {
		text, err := os.ReadFile(filepath.Join(dir, "usr/share/dict/scowl", fmt.Sprint("english-words.", level)))
		if err != nil {
			return nil, err
		}
		words.add(regexp.MustCompile(`(?m)^[a-z]+$`).FindAllString(string(text), -1)...)
	}
	return words, nil
}

// filters returns the English entries of the two filter packages.
func filters() (set, error) {
	words := set{}
	cuss, err := npmFile("cuss@2.2.0", "index.js")
	if err != nil {
		return nil, err
	}
	for _, entry := range regexp.MustCompile(`(?m)^\s+'?([a-z]+)'?: \d`).FindAllSubmatch(cuss, -1) {
		words.add(string(entry[1]))
	}
	naughty, err := npmFile("naughty-words@1.2.0", "en.json")
	if err != nil {
		return nil, err
	}
	var entries []string
	err = json.Unmarshal(naughty, &entries)
	words.add(entries...)
	return words, err
}

func npmFile(spec, name string) ([]byte, error) {
	dir, err := fetch.Npm(spec)
	if err != nil {
		return nil, err
	}
	return os.ReadFile(filepath.Join(dir, name))
}

// listed returns the words of a list in which # starts a comment.
func listed(text string) []string {
	return strings.Fields(regexp.MustCompile(`#.*`).ReplaceAllString(text, ""))
}
