package handwritten

import (
	"fmt"
	"strings"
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
		"Words: found no .txt, .csv file":                      {Words: fonts()},
		`Words: "words.txt": it is empty`:                      {Words: text("\n")},
		`Words: "words.txt": no line is one word`:              {Words: text("ice tea\nmilk2")},
		`Words: "words.txt": line 2 is not UTF-8`:              {Words: text("tea\ncaf\xe9\n")},
		`Words: "b.csv": beside .txt lists`:                    {Words: fstest.MapFS{"a.txt": {Data: []byte("tea")}, "b.csv": {Data: []byte("milk,7")}}},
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

func TestTablesGiveTheirWords(t *testing.T) {
	for _, list := range []string{
		"word\ngarden,12\nwindow,9\nbasket,7\n",
		"My list,\n,\nName,Count\n\"Garden\",\"1,200\"\nwindow, 9\nbasket,7\n",
		"sep=;\nrank;word;share\n1;garden;0,5\n2;window;0,3\n3;basket;0,2\n",
		"garden\tnoun\t12\nwindow\tnoun\t9\nbasket\tnoun\t7",
		"German,Word\nGarten,garden\nFenster,window\nKorb,basket",
		"word count\ngarden 12\nwindow 9\nbasket 7",
		"   12 garden\n    9 window\n    7 basket",
		"1. garden\n2. window\n3. basket",
		"- garden\n- window\n- basket",
		"garden: 12\nwindow: 9\nbasket: 7",
		"[\n\"garden\",\n\"window\",\n\"basket\"\n]",
		"3\ngarden/SM\nwindow\nbasket/MS\n",
	} {
		for _, name := range []string{"words.txt", "Words.CSV", "en.dic"} {
			words, err := readWords(fstest.MapFS{name: {Data: []byte(list)}, "README.txt": {Data: []byte("Notes\nThese are my words.")}})
			assert.NoError(t, err, list)
			assert.Equal(t, []string{"basket", "garden", "window"}, words, list)
		}
	}
}

// longList has so many different words of a length.
func longList(count, length int) (list string) {
	for i := range count {
		list += fmt.Sprintf("%c%c%s\n", 'a'+i/26, 'a'+i%26, strings.Repeat("x", length-2))
	}
	return list
}

func TestAPlainListKeepsItsOddLinesOut(t *testing.T) {
	words, err := parseWords(longList(20, 4) + "and/or\nroute 66")
	assert.NoError(t, err)
	assert.Len(t, words, 20)
}

func TestAHandfulIsNeverSilent(t *testing.T) {
	for list, want := range map[string]string{
		"Fruit\nred apple\nripe pear\nsour cherry": `only 1 of 4 lines give one word of letters only; line 2 is "red apple"`,
		"apple, pear, plum":                        "columns 1 and 2 both hold words",
		"garden;Garten\nwindow;Fenster":            "columns 1 and 2 both hold words",
		"word,count":                               "it holds no word",
		"word\n" + longList(50, 12):                "only 1 of 51 words have 2 to 10 letters",
	} {
		_, err := New(&Options{Words: text(list)})
		assert.ErrorContains(t, err, want)
	}
}

func FuzzWordList(f *testing.F) {
	f.Add("rank;word\n1;\"garden\"\n2;window/S")
	f.Fuzz(func(t *testing.T, list string) {
		words, err := parseWords(list)
		assert.NotEqual(t, err == nil, len(words) == 0)
	})
}
