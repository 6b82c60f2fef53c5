package kinds

import (
	"cmp"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"github.com/captcha/captcha/audio"
	"github.com/captcha/captcha/audio/de"
	"github.com/captcha/captcha/audio/es"
	"github.com/captcha/captcha/audio/fr"
	"github.com/captcha/captcha/audio/it"
	"github.com/captcha/captcha/audio/pt"
	"github.com/captcha/captcha/audio/ru"
	"github.com/captcha/captcha/classic"
	"github.com/captcha/captcha/click"
	"github.com/captcha/captcha/handwritten"
	"github.com/captcha/captcha/motion"
	"github.com/captcha/captcha/pow"
	"github.com/captcha/captcha/rotate"
	"github.com/captcha/captcha/slide"
	"github.com/captcha/captcha/tgc"
	"github.com/captcha/captcha/twostep"
	"github.com/captcha/captcha/vro"
)

// Builtin returns the registry of this project's kinds.
func Builtin() Registry {
	return Registry{[]Definition{
		Define("classic", "distorted text, digits or a sum", classic.New, Preset[classic.Options]{"broad", broadClassic}),
		Define("vro", "coloured characters, typed in the order of their labels", vro.New, Preset[vro.Options]{"broad", broadVRO}),
		Define("handwritten", "a handwritten word and number", handwritten.New),
		Define("twostep", "one of nine pictures, then the four characters around it", twostep.New),
		Define("tgc", "letters drawn in text, for terminals", tgc.New, Preset[tgc.Options]{"paper", tgc.Paper}),
		Define("audio", "spoken digits", newAudio),
		Define(powKey, "a proof of work, which asks nothing of the person", pow.New),
		Define("click", "objects to select in order, without typing", click.New),
		Define("slide", "a jigsaw piece to move into its hole", slide.New),
		Define("rotate", "discs to turn upright", rotate.New),
		Define("motion", "text that shows only in moving noise", motion.New),
	}}
}

func broadClassic() *classic.Options { return &classic.Options{Alphabet: classic.BroadAlphabet} }

func broadVRO() *vro.Options { return &vro.Options{Alphabet: vro.BroadAlphabet} }

// newAudio does what an import does in Go: without Voices, it takes the
// built-in ones for Spoken, or else for Language if there are some.
func newAudio(o *audio.Options) (*audio.Generator, error) {
	if o.Voices != nil {
		return audio.New(o)
	}
	builtIn := map[string]fs.FS{"en": nil, "de": de.Voices(), "es": es.Voices(), "fr": fr.Voices(), "it": it.Voices(), "pt": pt.Voices(), "ru": ru.Voices()}
	tag, _, _ := strings.Cut(strings.ReplaceAll(cmp.Or(o.Spoken, o.Language), "_", "-"), "-")
	voices, ok := builtIn[strings.ToLower(strings.TrimSpace(tag))]
	if !ok && o.Spoken != "" {
		return nil, fmt.Errorf("audio: option spoken: no built-in voice speaks %.40q; choose from %s, or give voices",
			o.Spoken, strings.Join(slices.Sorted(maps.Keys(builtIn)), ", "))
	}
	o.Voices, o.Spoken = voices, ""
	return audio.New(o)
}
