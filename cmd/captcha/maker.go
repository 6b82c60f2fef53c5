package main

import (
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/classic"
)

// puzzleMaker makes the puzzles of one run of generate.
type puzzleMaker struct {
	name string
	make func(challenge.Seed) (challenge.Puzzle, error)
}

func kindMaker(chosen *kindFlags) (puzzleMaker, error) {
	kind, err := chosen.build()
	if err != nil {
		return puzzleMaker{}, err
	}
	return puzzleMaker{kind.Name(), func(seed challenge.Seed) (challenge.Puzzle, error) { return kind.Generate(seed), nil }}, nil
}

// ownTextMaker shows the same text for every seed.
func ownTextMaker(chosen *kindFlags, text string) (puzzleMaker, error) {
	if chosen.name != "" && chosen.name != "classic" {
		return puzzleMaker{}, usagef("--text is drawn by the kind classic, not %.70q", chosen.name)
	}
	settings, err := chosen.settings()
	if err != nil {
		return puzzleMaker{}, err
	}
	var options classic.Options
	if err := settings.Fill(&options); err != nil {
		return puzzleMaker{}, usagef("classic: %w", err)
	}
	return puzzleMaker{"classic", func(seed challenge.Seed) (challenge.Puzzle, error) {
		picture, err := classic.Draw(seed, text, &options)
		if err != nil {
			return nil, usageError{err}
		}
		return picture, nil
	}}, nil
}
