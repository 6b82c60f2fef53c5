package handwritten

import (
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"golang.org/x/image/font/gofont/goitalic"

	"github.com/captcha/captcha/internal/corpus"
)

func text(words string) fstest.MapFS { return fstest.MapFS{"words.txt": {Data: []byte(words)}} }

func fonts() fstest.MapFS { return fstest.MapFS{"hand.ttf": {Data: goitalic.TTF}} }

func corpusOf(samples ...corpus.Sample) fstest.MapFS {
	return fstest.MapFS{"own.corpus": {Data: corpus.Encode(samples)}}
}

func stick(char rune, style int) corpus.Sample {
	return corpus.Sample{Char: char, Style: style, Strokes: []corpus.Stroke{{{}, {X: 5, Y: -60}}}}
}

func TestWordListsReadTheSame(t *testing.T) {
	for _, list := range []string{
		"café\ntea\n",
		"\ufeff# drinks\r\n\r\n  TEA \r\ncafe\u0301\r\ntea\r\nice tea\r\nit's\r\nx\r\nhotchocolate",
		"\xff\xfet\x00e\x00a\x00\n\x00c\x00a\x00f\x00\xe9\x00",
	} {
		assert.Equal(t, []string{"café", "tea"}, mustNew(t, Options{Words: text(list), Fonts: fonts()}).words)
	}
}

func TestOwnSamplesComeFirst(t *testing.T) {
	files := corpusOf(stick('a', 0), stick('A', 0), stick('B', 1))
	files["more/second.corpus"] = corpusOf(stick('a', 2))["own.corpus"]
	g, builtin := mustNew(t, Options{Corpus: files}), mustNew(t, Options{})
	counts := func(g *Generator, char rune) [corpus.Styles]int {
		clusters := g.artist.samples[char]
		return [...]int{len(clusters[0]), len(clusters[1]), len(clusters[2])}
	}
	assert.Equal(t, [...]int{1, 0, 1}, counts(g, 'a'), "the files merge")
	assert.Equal(t, [...]int{0, 1, 0}, counts(g, 'b'), "a capital stands in")
	assert.Equal(t, builtin.artist.samples['c'], g.artist.samples['c'])
	assert.Equal(t, [...]int{2, 0, 1}, counts(mustNew(t, Options{Corpus: files, Fonts: fonts()}), 'a'), "fonts join in")
}

func TestMaterialIsRefusedWithItsCause(t *testing.T) {
	cut := corpusOf(stick('a', 0))
	cut["own.corpus"].Data = cut["own.corpus"].Data[:15]
	for want, o := range map[string]Options{
		"Words: found no .txt file":                            {Words: fonts()},
		`Words: "words.txt": it is empty`:                      {Words: text("\n")},
		`Words: "words.txt": no line is one word`:              {Words: text("tea,12\nmilk,7")},
		`Words: "words.txt": line 2 is not UTF-8`:              {Words: text("tea\ncaf\xe9\n")},
		"Words: no word has 5 to 10 letters":                   {Words: text("tea"), MinLength: 5},
		`Words: no sample or font covers 'é' (U+00E9), as in `: {Words: text("café")},
		`Corpus: "own.corpus": the corpus is cut short`:        {Corpus: cut},
		"Corpus: it has no digit and no letter of the words":   {Corpus: corpusOf(stick('ж', 0))},
		`Fonts: "x.ttf"`: {Fonts: fstest.MapFS{"x.ttf": {Data: []byte("no font")}}},
	} {
		_, err := New(&o)
		assert.ErrorContains(t, err, "handwritten: Options."+want)
	}
}
