package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/kinds"
	"github.com/captcha/captcha/tools/measure/tiles"
)

// controlSize is enough to show that a reader works.
const controlSize = 100

func machines(s sample, only []string) error {
	all, err := subjects(kinds.Builtin())
	if err != nil {
		return err
	}
	for _, name := range only {
		if !slices.ContainsFunc(all, func(s subject) bool { return s.name == name }) {
			return fmt.Errorf("no experiment for %q", name)
		}
	}
	header("kind", "reader", "preparation", "characters", "whole", "control: characters", "whole")
	for _, subject := range all {
		if len(only) == 0 || slices.Contains(only, subject.name) {
			if err := subject.measure(s); err != nil {
				return err
			}
		}
	}
	return nil
}

func (subject subject) measure(s sample) error {
	if subject.spoken {
		return listenToAll(s, subject)
	}
	for _, a := range subject.attacks {
		var prepared [2][]page // of the kind and of its control, for every reader
		for _, r := range readers() {
			err := compare(s, subject, r.name, a.name, func(s sample, kind challenge.Kind, which int) (tally, error) {
				if prepared[which] == nil {
					prepared[which] = a.prepare(s, kind)
				}
				return subject.read(s, kind, prepared[which], r)
			})
			if err != nil {
				return err
			}
		}
	}
	if subject.name == "twostep" && strings.Contains("nearest neighbour", s.rows) {
		return matchTiles(s)
	}
	return nil
}

// compare prints a row: a reader on a kind (0), and on that kind undistorted (1).
func compare(s sample, subject subject, reader, preparation string, try func(s sample, kind challenge.Kind, which int) (tally, error)) error {
	if !strings.Contains(reader+" "+preparation, s.rows) {
		return nil
	}
	var results [2]tally
	for i, options := range []map[string]any{nil, subject.controlOptions()} {
		kind, err := subject.registry.NewFromMap(subject.name, options)
		if err == nil {
			results[i], err = try(s, kind, i)
		}
		if err != nil {
			return err
		}
		s.size = min(s.size, controlSize)
	}
	if results[1].charRate() <= 50 {
		preparation += " (void: fails its control)"
	}
	fmt.Printf("| `%s` | %s | %s | %v | %v |\n", subject.name, reader, preparation, results[0], results[1])
	return nil
}

func (a attack) prepare(s sample, kind challenge.Kind) []page {
	prepared := make([][]page, s.size)
	inShares(s.size, func(_, from, to int) {
		for i := from; i < to; i++ {
			prepared[i] = a.pages(kind.Generate(s.seed(i)))
		}
	})
	return slices.Concat(prepared...)
}

func (subject subject) read(s sample, kind challenge.Kind, pages []page, r reader) (t tally, err error) {
	texts, err := r.readAll(pages)
	if err != nil {
		return t, err
	}
	for i := range texts {
		texts[i] = keep(texts[i], alphanumeric)
	}
	each := len(pages) / s.size
	for i := range s.size {
		response := subject.respond(texts[i*each:][:each])
		if puzzle := kind.Generate(s.seed(i)); puzzle.Prompt().Grid != nil {
			cell, labels, _ := strings.Cut(puzzle.Solution(), " ")
			t.add(response, kind.Verify(s.seed(i), cell+response) == nil, labels)
		} else {
			t.addResponse(kind, s.seed(i), response)
		}
	}
	return t, nil
}

func matchTiles(s sample) error {
	result, err := tiles.Measure(nil, s.size)
	if err != nil {
		return err
	}
	control, err := tiles.Measure(tiles.Control(), min(s.size, controlSize))
	if err == nil {
		fmt.Printf("| `twostep` | nearest neighbour | the cell alone | | %.1f%% | | %.1f%% |\n", percent(result.Cells, result.Puzzles), percent(control.Cells, control.Puzzles))
	}
	return err
}
