package audio

import (
	"bytes"
	"io"
	"io/fs"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/audio/de"
	"github.com/captcha/captcha/audio/es"
	"github.com/captcha/captcha/audio/fr"
	"github.com/captcha/captcha/audio/it"
	"github.com/captcha/captcha/audio/pt"
	"github.com/captcha/captcha/audio/ru"
	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/testkit"
)

func builtIn() map[string]fs.FS {
	return map[string]fs.FS{"en": english(), "de": de.Voices(), "es": es.Voices(), "fr": fr.Voices(), "it": it.Voices(), "pt": pt.Voices(), "ru": ru.Voices()}
}

func newKind(t testing.TB, options *Options) *Generator {
	t.Helper()
	kind, err := New(options)
	require.NoError(t, err)
	return kind
}

// skipUnderRace is for long tests on one goroutine: the detector slows mixing thirtyfold and has nothing to find.
func skipUnderRace(t *testing.T) {
	t.Helper()
	if testkit.Race {
		t.Skip("slow under the race detector, and not concurrent")
	}
}

func seedOf(i int) challenge.Seed { return challenge.SeedOf(strconv.Itoa(i)) }

func render(t testing.TB, kind *Generator, seed challenge.Seed) []byte {
	t.Helper()
	var file bytes.Buffer
	require.NoError(t, kind.Generate(seed).Render(&file))
	return file.Bytes()
}

func TestKind(t *testing.T) {
	require.NoError(t, captchatest.CheckKind(newKind(t, nil), nil))
}

func TestPinnedSolutions(t *testing.T) {
	assert.Equal(t, "759971", newKind(t, nil).Generate(seedOf(0)).Solution())
	assert.Equal(t, "097333", newKind(t, nil).Generate(seedOf(1)).Solution())
	assert.Equal(t, "9752", newKind(t, &Options{Length: 4}).Generate(seedOf(2)).Solution())
}

func TestDigitsOfAnyScriptPass(t *testing.T) {
	for _, response := range []string{"7 5 9 9 7 1", "７５９９７１", "۷۵۹۹۷۱"} {
		assert.NoError(t, newKind(t, nil).Verify(seedOf(0), response))
	}
}

func TestEveryLanguageGivesOneSizeAndOneSolution(t *testing.T) {
	skipUnderRace(t)
	for tag, voices := range builtIn() {
		kind := newKind(t, &Options{Voices: voices})
		size := len(render(t, kind, seedOf(0)))
		assert.Less(t, size, 108_000, tag)
		for i := range 5 {
			assert.Len(t, render(t, kind, seedOf(i)), size, tag)
		}
		assert.Equal(t, "759971", kind.Generate(seedOf(0)).Solution(), tag)
		for _, takes := range kind.voices().takes {
			assert.GreaterOrEqual(t, len(takes), 3, tag)
		}
	}
}

func TestRandomOptionsAreRefusedByNameOrWork(t *testing.T) {
	skipUnderRace(t)
	random := rand.New(rand.NewPCG(3, 4))
	voices, accepted := newKind(t, nil).voices, 0
	value := func(high int) int {
		return pick(random, []int{0, -1, 1, high, high, between(random, -2, high+1), between(random, 1, high)})
	}
	for i := range 80 {
		o := Options{Length: value(32), Interval: pick(random, []int{0, 999, 1000, 1001, 5000}), Pitch: value(25), Pace: value(30), Babble: value(100), Noise: value(100)}
		kind, err := New(&o)
		if err != nil {
			require.Regexp(t, `^audio: Options\.(Length|Interval|Pitch|Pace|Babble|Noise): `, err.Error())
			continue
		}
		accepted++
		kind.voices = voices // decoded once, for speed
		require.NoError(t, kind.Verify(seedOf(i), kind.Generate(seedOf(i)).Solution()))
		requireUnclipped(t, render(t, kind, seedOf(i)))
	}
	assert.Greater(t, accepted, 25)
}

func TestBadOptionsAreNamed(t *testing.T) {
	for want, options := range map[string]Options{
		"Name":                         {Name: "a b"},
		"Length":                       {Length: 33},
		"Language":                     {Language: "tlh"},
		"Messages":                     {Messages: challenge.Messages{"en": {"title": "x"}}},
		`Spoken: "de" is not the lang`: {Spoken: "de"},
		`Spoken: "Dutch" is not a BCP`: {Spoken: "Dutch", Voices: englishFiles},
		"Voices: holds a nil":          {Voices: (*fstest.MapFS)(nil)},
		"Voices: found no .wav":        {Voices: fstest.MapFS{}},
	} {
		_, err := New(&options)
		assert.ErrorContains(t, err, "audio: Options."+want)
	}
}

func TestTheInstructionNamesTheSpokenLanguage(t *testing.T) {
	instruction := func(o Options, language string) string {
		return newKind(t, &o).Generate(seedOf(0)).(challenge.Localized).PromptIn(language).Instruction
	}
	assert.Equal(t, "Type the digits you hear (6 in all). Spoken language: Russian.", instruction(Options{Voices: ru.Voices()}, ""))
	assert.Contains(t, instruction(Options{Language: "de"}, ""), "Englisch")
	assert.Contains(t, instruction(Options{Voices: fr.Voices()}, "ja-JP"), "フランス語")
	assert.Contains(t, instruction(Options{Voices: englishFiles, Spoken: "pt_BR"}, ""), "Portuguese")
	assert.Contains(t, instruction(Options{Voices: englishFiles, Spoken: "sv"}, ""), "language: sv.")
	assert.Equal(t, "Type the digits you hear (4 in all).", instruction(Options{Voices: englishFiles, Length: 4}, ""))
	assert.Equal(t, "Luister.", instruction(Options{Messages: challenge.Messages{"nl": {"instruction": "Luister."}}}, "nl"))

	tags, seen := strings.Fields("en es fr de pt ru zh ja it"), map[string]bool{}
	for _, spoken := range tags {
		for _, tag := range tags {
			seen[messages(6, spoken)[tag]["instruction"]] = true
		}
	}
	assert.Len(t, seen, len(tags)*len(tags))
}

func TestAllocations(t *testing.T) {
	if testkit.Race {
		t.Skip("the race detector allocates")
	}
	kind := newKind(t, nil)
	assert.LessOrEqual(t, testing.AllocsPerRun(50, func() { _ = kind.Generate(challenge.Seed{}).Render(io.Discard) }), 5.0)
}

func BenchmarkSeedToBytes(b *testing.B) {
	kind := newKind(b, nil)
	for i := range 50 { // decodes the voices
		render(b, kind, seedOf(i))
	}
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		if err := kind.Generate(challenge.Seed{byte(i), byte(i >> 8)}).Render(io.Discard); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkFirstSound(b *testing.B) {
	for b.Loop() {
		render(b, newKind(b, nil), challenge.Seed{})
	}
}
