package web

import (
	"cmp"
	"embed"
	"encoding/json"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/lang"
	"github.com/captcha/captcha/internal/option"
)

//go:embed messages/*.json widget/*.js widget/*.css plain
var files embed.FS

const labelPrefix = "kind."

// embedded returns a file that the build put in.
func embedded(name string) []byte {
	content, err := files.ReadFile(name)
	if err != nil {
		panic(err)
	}
	return content
}

// wording is the text of the widget and the plain form.
type wording struct {
	*lang.Catalog
	keys    []string
	kinds   map[string]challenge.Kind
	samples map[string]func() challenge.Prompt // by kind: what its prompts look like
	scales  map[string]func() int              // by kind: the pixels of its pictures to a CSS pixel
}

// offer is a kind that a person may switch to.
type offer struct {
	Name  string `json:"name"`
	Label string `json:"label"`
}

func builtinMessages() lang.Table {
	table := lang.Table{}
	entries, _ := files.ReadDir("messages")
	for _, entry := range entries {
		var text map[string]string
		if err := json.Unmarshal(embedded(path.Join("messages", entry.Name())), &text); err != nil {
			panic(err)
		}
		table[strings.TrimSuffix(entry.Name(), ".json")] = text
	}
	return table
}

func newWording(check *option.Checker, kinds []challenge.Kind, language string, overrides challenge.Messages) *wording {
	table := builtinMessages()
	english := table["en"]
	w := &wording{keys: slices.Sorted(maps.Keys(english)), kinds: map[string]challenge.Kind{}, samples: map[string]func() challenge.Prompt{}}
	w.scales = map[string]func() int{}
	for _, kind := range kinds {
		w.scales[kind.Name()] = sync.OnceValue(func() int { return measureScale(kind.Generate(challenge.Seed{})) })
		w.samples[kind.Name()] = sync.OnceValue(func() challenge.Prompt { return kind.Generate(challenge.Seed{}).Prompt() })
		w.kinds[kind.Name()] = kind
	}
	// Messages may label these even where they are not on offer. The list is
	// closed: it keeps programs working that have always set them.
	for _, name := range strings.Fields("classic vro handwritten twostep tgc audio pow") {
		english[labelPrefix+name] = ""
	}
	for name := range w.kinds {
		english[labelPrefix+name] = ""
	}
	w.Catalog = lang.New(check, table, language, overrides)
	return w
}

// sample is empty for a name that is no kind's. Issuing then fails, and says why.
func (w *wording) sample(name string) challenge.Prompt {
	if sample := w.samples[name]; sample != nil {
		return sample()
	}
	return challenge.Prompt{}
}

func (w *wording) scaleOf(name string) int { return w.scales[name]() }

func measureScale(puzzle challenge.Puzzle) int {
	if picture, ok := puzzle.(challenge.Picture); ok && puzzle.Prompt().Width > 0 {
		return max(1, picture.Image().Bounds().Dx()/puzzle.Prompt().Width)
	}
	return 1
}

func (w *wording) offers(names []string, language string) []offer {
	text := w.Pick(language)
	offers := make([]offer, len(names))
	for i, name := range names {
		label := w.label(text, name)
		if slices.ContainsFunc(offers[:i], func(earlier offer) bool { return earlier.Label == label }) {
			label += " (" + name + ")"
		}
		offers[i] = offer{Name: name, Label: label}
	}
	return offers
}

// label is what Messages call the kind or its family ("vro" for "vro+pow"), or
// else what it calls itself, or what its prompt shows, or its name.
func (w *wording) label(text *lang.Language, name string) string {
	for _, key := range [...]string{name, lang.Family(name)} {
		if label := text.Text(labelPrefix + key); label != "" {
			return label
		}
	}
	if kind, ok := w.kinds[name].(challenge.Labeled); ok {
		if label := kind.Label(text.Tag); label != "" {
			return label
		}
	}
	switch prompt := w.sample(name); {
	case prompt.Input == challenge.InputNone:
		return cmp.Or(text.Text(labelPrefix+"pow"), text.Text("unlabeled.none"))
	case mediaClass(prompt) == "audio":
		return cmp.Or(text.Text(labelPrefix+"audio"), text.Text("unlabeled.audio"))
	}
	return name
}

func mediaClass(prompt challenge.Prompt) string {
	class, _, _ := strings.Cut(prompt.MediaType, "/")
	return class
}

// RightToLeft reports whether the wording's script runs from right to left. It
// goes by the title's first letter, so that it holds for added languages too.
func (p phrasebook) RightToLeft() bool {
	for _, char := range p.Text("title") {
		if unicode.IsLetter(char) {
			return lang.RightToLeft(char)
		}
	}
	return false
}

// fill puts numbers in the places {n} and {total} of a message.
func fill(message string, numbers ...int) string {
	for i, place := range []string{"{n}", "{total}"}[:len(numbers)] {
		message = strings.ReplaceAll(message, place, strconv.Itoa(numbers[i]))
	}
	return message
}
