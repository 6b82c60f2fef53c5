package slide

import (
	"image"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/scene"
	"github.com/captcha/captcha/raster"
)

const one = raster.One

const (
	// A hole is dark with a white line around it, so one of the two shows on any ground.
	lineWidth = 7 * one / 4
	// holeSheer is how much of the picture shows in a hole.
	holeSheer = one / 6
)

func (g *Generator) draw(studio *scene.Studio, seed challenge.Seed) *raster.Painting {
	painting, rng := studio.Begin(seed, g.field.View), seed.Rand("picture")
	places := g.field.Fill(rng, []image.Point{g.pickAnswer(seed)}, 1+g.options.Decoys)
	outlines := g.dealOutlines(rng, len(places))
	g.drawPiece(painting, outlines[0].shape(), places[0])
	for i, place := range places {
		drawHole(painting, outlines[i].shape(), place)
	}
	return painting
}

// drawPiece copies what its hole is about to hide into the tray.
func (g *Generator) drawPiece(painting *raster.Painting, shape *raster.Shape, from image.Point) {
	box := g.options.pieceBox()
	tray := challenge.Box{Y: g.field.View.Height, Width: g.options.Width, Height: trayHeight}
	to := image.Pt(box.X+pieceSide/2, box.Y+pieceSide/2)
	painting.CutOut(scene.RectOf(tray), shape, from, to)
	pose := raster.Translate(raster.Pt(to.X, to.Y))
	// A dark line within the white one keeps the outline of a pale piece on a pale page.
	painting.Glaze(shape, pose, raster.Glaze{Tone: scene.Deep, Sheer: one / 3, Grow: -lineWidth / 2, Line: lineWidth})
	painting.Glaze(shape, pose, raster.Glaze{Grow: one, Line: one + lineWidth})
}

// drawHole is never told whether the hole is a decoy.
func drawHole(painting *raster.Painting, shape *raster.Shape, at image.Point) {
	pose := raster.Translate(raster.Pt(at.X, at.Y))
	painting.Glaze(shape, pose, raster.Glaze{Tone: scene.Deep, Sheer: holeSheer, Grow: -lineWidth / 2})
	painting.Glaze(shape, pose, raster.Glaze{Line: lineWidth})
}
