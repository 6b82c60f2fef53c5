package picturebank

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"unicode/utf16"

	"github.com/captcha/captcha/raster"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func ExampleParseManifest() {
	bank, err := ParseManifest("version 1\n[object cat]\nen = a cat")
	if err != nil {
		panic(err)
	}
	fmt.Println(bank.Check(9))
	// Output: too small: a grid needs 9 objects that do not look alike, and the bank has 1
}

func checkWording(b *Bank, tag string) error {
	return b.CheckWording(tag, func(o *Object) string { return o.Names[tag] }, func(p *Property) string { return p.Questions[tag] })
}

func TestBuiltinBankIsWhole(t *testing.T) {
	bank := Builtin()
	require.NoError(t, bank.Check(16))
	assert.GreaterOrEqual(t, len(bank.Objects), 150)
	for _, tag := range bank.Languages {
		assert.NoError(t, checkWording(bank, tag))
	}
	for _, object := range bank.Objects {
		require.Len(t, object.Pictures, 3, object.ID)
		for _, picture := range object.Pictures {
			size := picture().Bounds(raster.Identity()).Size()
			assert.InDelta(t, 98, max(size.X, size.Y).Round(), 6, object.ID)
		}
	}
}

func indexOf(t *testing.T, bank *Bank, id string) int {
	i := slices.IndexFunc(bank.Objects, func(o Object) bool { return o.ID == id })
	require.GreaterOrEqual(t, i, 0, id)
	return i
}

// This walks every question, with each of its answers, against every other object.
func TestBuiltinBankHasNoSecondDefensibleAnswer(t *testing.T) {
	bank, properties := Builtin(), map[string]*Property{}
	for i := range bank.Properties {
		p := &bank.Properties[i]
		properties[p.ID] = p
		for answer := range bank.Objects {
			for decoy := range bank.Objects {
				if p.SinglesOut([]int{decoy, answer}, 1) != (p.Verdicts[answer] == Yes && p.Verdicts[decoy] == No) {
					t.Fatalf("%s with %s beside %s", p.ID, bank.Objects[answer].ID, bank.Objects[decoy].ID)
				}
			}
		}
	}
	// Whatever has the first property arguably has the second, so it can be no decoy for it.
	for _, pair := range [][2]string{
		{"bird", "flies"}, {"insect", "flies"}, {"bird", "animal"}, {"insect", "animal"}, {"sea", "animal"},
		{"farm-animal", "animal"}, {"fruit", "sweet"}, {"feet", "clothing"}, {"head", "clothing"}, {"boat", "sea"},
	} {
		for i, object := range bank.Objects {
			assert.False(t, properties[pair[0]].Verdicts[i] == Yes && properties[pair[1]].Verdicts[i] == No, "%s: %v", object.ID, pair)
		}
	}
	for property, ids := range map[string]string{
		"flies": "kite balloon", "fruit": "tomato avocado", "vegetable": "tomato mushroom", "insect": "spider",
		"animal": "teddy-bear", "wheels": "airplane", "light": "crescent-moon birthday-cake", "time": "hourglass-done",
	} {
		for id := range strings.FieldsSeq(ids) {
			assert.Equal(t, Maybe, properties[property].Verdicts[indexOf(t, bank, id)], "%s: %s", property, id)
		}
	}
	// Alike, or one is drawn within the other.
	for _, pair := range [][2]string{{"red-apple", "tomato"}, {"cat", "tiger"}, {"candle", "birthday-cake"}, {"door", "house"}, {"crescent-moon", "tent"}, {"gem-stone", "ring"}} {
		assert.Equal(t, bank.Objects[indexOf(t, bank, pair[0])].Family, bank.Objects[indexOf(t, bank, pair[1])].Family, pair)
	}
}

func TestOpensVersion1(t *testing.T) {
	bank, err := Load(os.DirFS("../../twostep/testdata/shapes"), 96)
	require.NoError(t, err)
	require.NoError(t, bank.Check(9))
	star := bank.Objects[indexOf(t, bank, "star")]
	assert.Equal(t, Wording{"en": "a star", "de": "einen Stern"}, star.Names)
	assert.Len(t, star.Pictures, 2)
	assert.Equal(t, []Verdict{No, No, No, Yes, No, No, Maybe, Maybe, No, Yes, No, No, No}, bank.Properties[0].Verdicts)
	assert.ErrorContains(t, bank.Check(10), `too small for the property "round": it needs 9 decoys that lack it and do not look alike, and the bank has 8`)
}

const (
	cat    = "version 1\n[object cat]\nen = a cat\n"
	catDog = cat + "[object dog]\nen = a dog\n"
)

func picture(side int, c color.NRGBA) *fstest.MapFile {
	var file bytes.Buffer
	_ = png.Encode(&file, image.NewPaletted(image.Rect(0, 0, side, side), color.Palette{c}))
	return &fstest.MapFile{Data: file.Bytes()}
}

func TestManifestIsReadAsPeopleSaveIt(t *testing.T) {
	text := "\ufeff# mine\r\n Version = 1 \r\n\r\n[Look-Alikes]\r\nCAFÉ ; tea  pot,\r\n[ object  Café ]\r\nPT_br=um café\r\n[object tea pot]\r\n\tpt-BR = um bule \r\n"
	var wide []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	for _, data := range [][]byte{[]byte(text), wide} {
		grey := picture(30, color.NRGBA{9, 9, 9, 255})
		bank, err := Load(fstest.MapFS{"bank.txt": {Data: data}, "Cafe\u0301.PNG": grey, "Tea Pot/a/b.png": grey, ".hidden.png": {}, "notes.md": {}}, 96)
		require.NoError(t, err)
		assert.Equal(t, Wording{"pt-BR": "um café"}, bank.Objects[0].Names)
		assert.Equal(t, bank.Objects[0].Family, bank.Objects[1].Family)
	}
}

func TestFaultyManifests(t *testing.T) {
	for text, want := range map[string]string{
		"":                               "lists nothing",
		"[object cat]":                   `line 1: the manifest must start with "version 1"`,
		"version 2":                      `version "2" is unknown`,
		"version 1\nen = a cat":          "line 2: \"en = a cat\" stands before any heading",
		cat + "[object dog":              "line 4: the heading",
		cat + "[animal dog]":             "is not [object ID]",
		cat + "[object Cat]":             "listed twice",
		cat + "[object dog]":             "has no name",
		cat + "[object dog]\nde = Hund":  `"dog" is worded in [de] and the first object in [en]`,
		cat + "name = cat":               `"name" is not a language tag`,
		cat + "EN = a puss":              "a second text in en",
		cat + "de: Katze":                "not of the form",
		cat + "[look-alikes]\ncat, lion": `line 5: there is no object "lion"`,
		cat + "[look-alikes]\ncat":       "on one line",
		cat + "[property p]\nen = P?":    "nothing has the property",
		cat + "[property p]\nyes = cat":  `"p" is worded in []`,
		cat + "[property p]\nen = P?\nyes = cat\nmaybe = cat": "line 7: ambiguous",
	} {
		_, err := ParseManifest(text)
		assert.ErrorContains(t, err, want, text)
	}
	for more, want := range map[string]string{
		"[object puss]\nen = A  Cat":                                         `"cat" and "puss" are both called "a cat"`,
		"[property p]\nen = P?\nyes = cat\n[property q]\nen = p?\nyes = cat": `"p" and "q" both ask`,
	} {
		bank, err := ParseManifest(cat + more)
		require.NoError(t, err)
		assert.ErrorContains(t, checkWording(bank, "en"), want)
	}
}

func TestFaultyFolders(t *testing.T) {
	red, blue := picture(30, color.NRGBA{R: 255, A: 255}), picture(30, color.NRGBA{B: 255, A: 255})
	for want, files := range map[string]fstest.MapFS{
		`the object "dog" has no picture: add "dog.png", or a folder "dog"`: {},
		`"cow.png": bank.txt has no object "cow"`:                           {"dog.png": blue, "cow.png": blue},
		`"cat.png" and "dog.png" are the same picture`:                      {"dog.png": red},
		`"dog.png": what is visible is 0x0`:                                 {"dog.png": picture(30, color.NRGBA{})},
		`"dog.png": what is visible is 8x8`:                                 {"dog.png": picture(8, color.NRGBA{A: 255})},
		`"dog.png": damaged`:                                                {"dog.png": {Data: blue.Data[:50]}},
	} {
		files["bank.txt"], files["cat.png"] = &fstest.MapFile{Data: []byte(catDog)}, red
		_, err := Load(files, 96)
		assert.ErrorContains(t, err, want)
	}
}

func TestAllBadFilesAreListedAtOnce(t *testing.T) {
	_, err := Load(fstest.MapFS{"BANK.txt": {Data: []byte(catDog)}, "cat.heic": {}, "dog.png": {}, "cow.png": {}}, 96)
	assert.EqualError(t, err, `3 faults:
  "cat.heic": it is a HEIC picture, which is not read here; save it as PNG or JPEG
  "cow.png": bank.txt has no object "cow"
  "dog.png": the file is empty`)
}

func TestAFlagIsNotCropped(t *testing.T) {
	flag, red := image.NewNRGBA(image.Rect(0, 0, 200, 100)), color.NRGBA{R: 255, A: 255}
	draw.Draw(flag, flag.Rect, image.White, image.Point{}, draw.Src)
	assert.Nil(t, asPhoto(flag, 80), "a plain block shows only its shape")
	draw.Draw(flag, image.Rect(0, 0, 30, 100), image.NewUniform(red), image.Point{}, draw.Src)
	square := asPhoto(flag, 80)
	require.Equal(t, image.Pt(80, 80), square.Rect.Size())
	assert.Equal(t, red, square.NRGBAAt(5, 40))
}

func FuzzParseManifest(f *testing.F) {
	f.Add(catDog + "[object cow]\nen = a cow\n[look-alikes]\ncat, cow\n[property p]\nen = P?\nyes = cat\nmaybe = cow\n[message question]\npt-BR = {name}?")
	f.Fuzz(func(t *testing.T, text string) {
		bank, err := ParseManifest(text)
		if err != nil || bank.Check(2) != nil {
			return
		}
		var grid [2]int
		bank.Deal(rand.New(rand.NewPCG(1, 2)), grid[:])
		require.NotEqual(t, bank.Objects[grid[0]].Family, bank.Objects[grid[1]].Family)
	})
}
