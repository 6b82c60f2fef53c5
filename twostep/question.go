package twostep

import (
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/lang"
	"github.com/captcha/captcha/internal/picturebank"
)

// question is the objects in the grid, and what is asked about the answer's.
type question struct {
	objects  [maxCells]int
	property *picturebank.Property // nil to ask by name
}

// pickQuestion deals the pictures with no regard to the answer, and fits the
// question to them. So nothing in the media can tell one cell from another.
func (g *Generator) pickQuestion(seed challenge.Seed, cell int) (q question) {
	rng, grid := seed.Rand("question"), q.objects[:len(g.layout.cells)]
	g.bank.Deal(rng, grid)
	if rng.IntN(100) < g.options.PropertyPercent {
		fitting := 0
		for i := range g.bank.Properties {
			if property := &g.bank.Properties[i]; property.SinglesOut(grid, cell) {
				if fitting++; rng.IntN(fitting) == 0 {
					q.property = property
				}
			}
		}
	}
	return q
}

func (g *Generator) instruction(seed challenge.Seed, language *lang.Language) string {
	cell := g.pickAnswer(seed).cell
	q := g.pickQuestion(seed, cell)
	return ask(language, &g.bank.Objects[q.objects[cell]], q.property)
}

func (g *Generator) loadBank() (err error) {
	if g.options.Pictures == nil {
		g.bank = picturebank.Builtin()
		return nil
	}
	// A third more than is drawn keeps turned pictures sharp; the cap bounds memory.
	const maxSide = 384
	cell := g.layout.cells[0].Box
	side := min(min(cell.Width, cell.Height)*g.options.Scale*4/3, maxSide)
	if g.bank, err = picturebank.Load(g.options.Pictures, side); err != nil {
		return err
	}
	return g.bank.Check(len(g.layout.cells))
}
