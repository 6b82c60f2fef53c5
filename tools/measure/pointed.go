package main

import (
	"encoding/binary"
	"fmt"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/kinds"
	"github.com/captcha/captcha/tools/measure/pointing"
)

func (s sample) seeds() (all []challenge.Seed) {
	for i := range s.size {
		all = append(all, s.seed(i))
	}
	return all
}

// pointedExperiment tries a blind guess and the obvious program on each kind that
// is answered by pointing. All answers are equally likely, so a guess is among the
// best if everything within its tolerance could be an answer.
func pointedExperiment(s sample) error {
	fixed := func(solve pointing.Solver) func(challenge.Kind) pointing.Solver {
		return func(challenge.Kind) pointing.Solver { return solve }
	}
	learn := func(kind challenge.Kind) pointing.Solver {
		return pointing.LearnTemplates(kind, sample{name: s.name + "-known", size: 500}.seeds())
	}
	header("kind", "best blind guess", "passes", "the obvious program", "passes")
	for _, e := range []struct {
		name, guess string
		guesses     int // for each puzzle that the program gets
		program     string
		solver      func(challenge.Kind) pointing.Solver
	}{
		{"click", "53 109 267 109 53 243 267 243", 50_000, "matches the colours of the row's objects", fixed(pointing.MatchColors)},
		{"slide", "160 100", 1000, "matches the piece's outline to edges", fixed(pointing.MatchEdges)},
		{"rotate", "180 180", 1000, "matches templates from 500 puzzles of its own", learn},
	} {
		kind, err := kinds.Builtin().New(e.name, "")
		if err != nil {
			return err
		}
		seed, guesses, lucky := s.seed(0), e.guesses*s.size, 0
		for i := range uint64(guesses) {
			if binary.LittleEndian.PutUint64(seed[:], i); kind.Verify(seed, e.guess) == nil {
				lucky++
			}
		}
		passes := pointing.Passes(kind, e.solver(kind), s.seeds())
		fmt.Printf("| `%s` | `%s` | %d of %d: 1 in %d | %s | %.1f%% |\n", e.name, e.guess, lucky, guesses, guesses/max(lucky, 1), e.program, percent(passes, s.size))
	}
	return nil
}
