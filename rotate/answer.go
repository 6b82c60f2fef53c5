package rotate

import (
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/puzzle"
)

// leastTurn is beyond any tolerance, so that no disc starts out right.
const leastTurn = 20

// pickAnswer fixes every seed's solution: its draws must not change.
func (g *Generator) pickAnswer(seed challenge.Seed) []int {
	rng, turns := seed.Rand("answer"), make([]int, len(g.discs))
	for i := range turns {
		turns[i] = leastTurn + rng.IntN(360-2*leastTurn+1)
	}
	return turns
}

func (g *Generator) solution(seed challenge.Seed) string {
	return puzzle.Numbers(g.pickAnswer(seed)...)
}
