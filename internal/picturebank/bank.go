// Package picturebank holds the objects that twostep asks about: their pictures,
// names and properties, built in or read from a user's folder.
package picturebank

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/captcha/captcha/raster"
)

// Bank is read-only and safe for concurrent use.
type Bank struct {
	// Languages are the tags in which every object and property is worded.
	Languages []string
	// Messages holds the manifest's own wording, by message and then by tag.
	Messages   map[string]Wording
	Objects    []Object
	Properties []Property
}

// Wording is one text by language tag.
type Wording map[string]string

// Object is a thing that can be shown and named.
type Object struct {
	ID    string
	Names Wording
	// Pictures each decode on first use.
	Pictures []func() *raster.Sprite
	// Photos are the indexes of the pictures that fill their tile: opaque squares without a rim.
	Photos []int
	// Family is shared by look-alikes, direct or by way of another object. It
	// is the index of one of them.
	Family int
}

// Property is a question that some objects answer.
type Property struct {
	ID        string
	Questions Wording
	// Verdicts has one entry for each object.
	Verdicts []Verdict
}

// Verdict says whether an object has a property.
type Verdict uint8

// The verdicts. With Maybe, an object is neither an answer nor a decoy.
const (
	No Verdict = iota
	Maybe
	Yes
)

// Deal fills grid with the indexes of objects of different families, of which
// [Bank.Check] has found enough. Every order of them is equally likely.
func (b *Bank) Deal(rng *rand.Rand, grid []int) {
	for dealt := 0; dealt < len(grid); {
		object, free := rng.IntN(len(b.Objects)), true
		for _, other := range grid[:dealt] {
			free = free && b.Objects[other].Family != b.Objects[object].Family
		}
		if free {
			grid[dealt] = object
			dealt++
		}
	}
	// Large families tend to be dealt early.
	rng.Shuffle(len(grid), func(i, j int) { grid[i], grid[j] = grid[j], grid[i] })
}

// SinglesOut reports whether the object in one cell has the property and all the
// others plainly lack it.
func (p *Property) SinglesOut(grid []int, cell int) bool {
	if p.Verdicts[grid[cell]] != Yes {
		return false
	}
	for i, object := range grid {
		if i != cell && p.Verdicts[object] != No {
			return false
		}
	}
	return true
}

// Check says why the bank cannot fill fair grids of so many cells, if it cannot.
func (b *Bank) Check(cells int) error {
	if n := len(b.families(func(int) bool { return true })); n < cells {
		return fmt.Errorf("too small: a grid needs %d objects that do not look alike, and the bank has %d", cells, n)
	}
	for _, p := range b.Properties {
		decoys, most := b.families(func(object int) bool { return p.Verdicts[object] == No }), 0
		for i, object := range b.Objects {
			if n := len(decoys); p.Verdicts[i] == Yes {
				if decoys[object.Family] {
					n--
				}
				most = max(most, n)
			}
		}
		if most < cells-1 {
			return fmt.Errorf("too small for the property %q: it needs %d decoys that lack it and do not look alike, and the bank has %d", p.ID, cells-1, most)
		}
	}
	return nil
}

func (b *Bank) families(include func(object int) bool) map[int]bool {
	found := map[int]bool{}
	for i, object := range b.Objects {
		if include(i) {
			found[object.Family] = true
		}
	}
	return found
}

// CheckWording refuses two objects of one name that could share a grid, and two
// properties with one question.
func (b *Bank) CheckWording(tag string, name func(*Object) string, question func(*Property) string) error {
	fold := func(text string) string { return strings.ToLower(strings.Join(strings.Fields(text), " ")) }
	named := make(map[string]*Object, len(b.Objects))
	for i := range b.Objects {
		object := &b.Objects[i]
		text := fold(name(object))
		if other := named[text]; other != nil && other.Family != object.Family {
			return fmt.Errorf("ambiguous: in %s, %q and %q are both called %q; rename one or list them as look-alikes", tag, other.ID, object.ID, text)
		}
		named[text] = object
	}
	asked := map[string]string{}
	for i := range b.Properties {
		p := &b.Properties[i]
		text := fold(question(p))
		if other, taken := asked[text]; taken {
			return fmt.Errorf("ambiguous: in %s, the properties %q and %q both ask %q", tag, other, p.ID, text)
		}
		asked[text] = p.ID
	}
	return nil
}
