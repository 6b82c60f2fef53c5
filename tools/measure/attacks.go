package main

import (
	"cmp"
	"image"
	"image/color"
	"slices"
	"strings"

	"golang.org/x/image/draw"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/lettering"
	"github.com/captcha/captcha/raster"
	"github.com/captcha/captcha/vro"
)

const (
	digits   = "0123456789"
	capitals = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
	tgcSet   = "ABCEFGHIJKLMNPQRSTUVWXYZ"
)

// attack is one way to prepare a puzzle for a reader. It knows the kind's
// alphabet and layout, and uses only what a client is sent.
type attack struct {
	name  string
	pages func(challenge.Puzzle) []page
}

func pictureOf(p challenge.Puzzle) *image.Paletted {
	return p.(challenge.Picture).Image().(*image.Paletted)
}

// textAttacks suit any picture of text. thin is the radius, once enlarged, of
// the lines to remove within one colour.
func textAttacks(form layout, charset string, thin int) []attack {
	one := func(prepare func(*image.Paletted) *image.Gray) func(challenge.Puzzle) []page {
		return func(p challenge.Puzzle) []page { return []page{{prepare(pictureOf(p)), form, charset}} }
	}
	return []attack{
		{"raw", one(func(p *image.Paletted) *image.Gray { return gray(p, p.Rect) })},
		{"thin lines removed", one(func(p *image.Paletted) *image.Gray {
			return printed(merged(components(withoutThinLines(threshold(p, p.Rect), 2), 60)))
		})},
		{"split by colour", one(func(p *image.Paletted) *image.Gray {
			var parts []part
			for _, shape := range byColor(p) {
				parts = append(parts, components(withoutThinLines(withoutCracks(shape, 2), thin), 60*thin)...)
			}
			if form == oneLine {
				return inARow(parts)
			}
			return printed(merged(parts))
		})},
	}
}

func merged(parts []part) *image.Alpha {
	var bounds image.Rectangle
	for _, p := range parts {
		bounds = bounds.Union(p.Rect)
	}
	all := image.NewAlpha(bounds)
	for _, p := range parts {
		draw.Draw(all, p.Rect, p.Alpha, p.Rect.Min, draw.Over)
	}
	return all
}

// vroAttacks give two pages, the characters and their labels, for [inLabelOrder].
func vroAttacks() []attack {
	charset := lettering.DefaultAlphabet(false)
	both := func(prepare func(p *image.Paletted, area image.Rectangle) *image.Gray, cleanLabels bool) func(challenge.Puzzle) []page {
		return func(puzzle challenge.Puzzle) []page {
			p := pictureOf(puzzle)
			text, labels := p.Rect, p.Rect
			text.Max.Y = p.Rect.Dy() * 55 / 80
			labels.Min.Y = text.Max.Y
			numbers := gray(p, labels)
			if cleanLabels {
				numbers = inARow(components(threshold(p, labels), 40))
			}
			return []page{{prepare(p, text), oneLine, charset}, {numbers, oneLine, digits[1:]}}
		}
	}
	return []attack{
		{"raw", both(func(p *image.Paletted, area image.Rectangle) *image.Gray { return gray(p, area) }, false)},
		{"thin lines removed", both(func(p *image.Paletted, area image.Rectangle) *image.Gray {
			return printed(merged(components(withoutThinLines(threshold(p, area), 2), 60)))
		}, true)},
		{"split by colour", both(func(p *image.Paletted, _ image.Rectangle) *image.Gray {
			var parts []part
			shapes := byColor(p)[1:] // not the cracks' grey
			for _, piece := range vro.Segment(p) {
				area := image.Rectangle{piece.Bounds.Min.Mul(enlargement), piece.Bounds.Max.Mul(enlargement)}
				var best part
				for _, shape := range shapes {
					if own := (part{shape.SubImage(area).(*image.Alpha), 0}); own.count() > best.pixels {
						best = part{own.Alpha, own.count()}
					}
				}
				if best.pixels > 0 {
					parts = append(parts, part{withoutCracks(best.Alpha, 3), best.pixels})
				}
			}
			return inARow(parts)
		}, true)},
	}
}

func (p part) count() (pixels int) {
	for y := range p.Rect.Dy() {
		for _, ink := range p.Pix[y*p.Stride:][:p.Rect.Dx()] {
			pixels += int(ink & 1)
		}
	}
	return pixels
}

// inLabelOrder sorts the characters that were read by the labels that were read.
func inLabelOrder(texts []string) string {
	chars, labels := []byte(texts[0]), texts[1]
	order := make([]int, min(len(chars), len(labels)))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(labels[a], labels[b]) })
	for to, from := range order {
		chars[to] = texts[0][from]
	}
	return string(chars)
}

// screenShape gives each cell of a text screen a block of pixels.
func screenShape(screen string, cell image.Point) *image.Alpha {
	lines := strings.Split(screen, "\n")
	width := len(slices.MaxFunc(lines, func(a, b string) int { return len(a) - len(b) }))
	shape := image.NewAlpha(image.Rect(0, 0, width*cell.X, len(lines)*cell.Y))
	for y := range shape.Rect.Dy() {
		for x := range len(lines[y/cell.Y]) * cell.X {
			if lines[y/cell.Y][x/cell.X] != ' ' {
				shape.SetAlpha(x, y, color.Alpha{255})
			}
		}
	}
	return shape
}

// tgcAttacks give a page for each screen, for [firstOfEach].
func tgcAttacks() []attack {
	each := func(prepare func(*image.Alpha) *image.Alpha) func(challenge.Puzzle) []page {
		return func(p challenge.Puzzle) (pages []page) {
			for _, screen := range p.(challenge.Paged).Screens() {
				pages = append(pages, page{printed(prepare(screenShape(screen, image.Pt(1, 2)))), oneCharacter, tgcSet})
			}
			return pages
		}
	}
	return []attack{
		{"raw", each(func(screen *image.Alpha) *image.Alpha { return screen })},
		{"tallest component", each(func(screen *image.Alpha) *image.Alpha {
			tallest := slices.MaxFunc(components(screen, 1), func(a, b part) int { return cmp.Or(a.Rect.Dy()-b.Rect.Dy(), a.pixels-b.pixels) })
			return raster.Soften(tallest.Alpha)
		})},
	}
}

func firstOfEach(texts []string) (answer string) {
	for _, text := range texts {
		answer += (text + "?")[:1]
	}
	return answer
}

// labelAttacks are handed the right cell of a twostep puzzle, and give a page for each of its labels.
func labelAttacks() []attack {
	each := func(prepare func(image.Image, image.Rectangle) *image.Gray) func(challenge.Puzzle) []page {
		return func(p challenge.Puzzle) (pages []page) {
			picture := pictureOf(p)
			for _, box := range p.Prompt().Grid.Cells[p.Solution()[0]-'1'].Labels {
				area := image.Rect(box.X, box.Y, box.X+box.Width, box.Y+box.Height)
				pages = append(pages, page{prepare(picture, area), oneCharacter, capitals + digits})
			}
			return pages
		}
	}
	return []attack{
		{"raw", each(gray)},
		{"thin lines removed", each(func(p image.Image, area image.Rectangle) *image.Gray {
			return printed(merged(components(withoutThinLines(threshold(p, area), 2), 60)))
		})},
	}
}
