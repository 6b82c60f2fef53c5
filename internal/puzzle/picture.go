package puzzle

import (
	"image"
	"io"
	"sync"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/option"
)

// Canvas is a finished drawing, such as a *raster.Canvas. As an interface it
// keeps raster out of the kinds that draw nothing.
type Canvas interface {
	EncodePNG(io.Writer) error
	Image() *image.Paletted
	Release()
}

// Pictures makes puzzles that are [challenge.Picture] and [challenge.Adaptable].
// Own is the look of the kind's options. Each look's artist is made when it is
// first needed, and its scale is one that the options would accept.
//
// A look may decide colours and the number of pixels, and never a random draw.
func Pictures[A any, C Canvas](recipe Recipe, own challenge.Look, artistFor func(challenge.Look) A, draw func(A, challenge.Seed) C) Maker {
	recipe.Form.MediaType = "image/png"
	s := &studio{own: own, maxScale: option.MaxScale(recipe.Form.Width, recipe.Form.Height), draw: map[challenge.Look]func(challenge.Seed) Canvas{}}
	for scale := own.Scale; scale <= s.maxScale; scale++ {
		for _, dark := range [...]bool{own.Dark, true} {
			look := challenge.Look{Dark: dark, Scale: scale}
			artist := sync.OnceValue(func() A { return artistFor(look) })
			s.draw[look] = func(seed challenge.Seed) Canvas { return draw(artist(), seed) }
		}
	}
	drawOwn := s.draw[own]
	return func(seed challenge.Seed) challenge.Puzzle { return &picture{seeded{&recipe, seed}, s, drawOwn} }
}

// studio holds the looks of one kind. It is read-only.
type studio struct {
	own      challenge.Look
	maxScale int
	draw     map[challenge.Look]func(challenge.Seed) Canvas
}

type picture struct {
	seeded
	studio *studio
	draw   func(challenge.Seed) Canvas
}

func (p *picture) Adapt(wanted challenge.Look) challenge.Puzzle {
	s := p.studio
	look := challenge.Look{Dark: s.own.Dark || wanted.Dark, Scale: min(max(s.own.Scale, wanted.Scale), s.maxScale)}
	return &picture{p.seeded, s, s.draw[look]}
}

func (p *picture) Render(w io.Writer) error {
	canvas := p.draw(p.seed)
	defer canvas.Release()
	return canvas.EncodePNG(w)
}

func (p *picture) Image() image.Image {
	canvas := p.draw(p.seed)
	defer canvas.Release()
	return canvas.Image()
}
