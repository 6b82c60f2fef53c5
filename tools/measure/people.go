package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/puzzle"
	"github.com/captcha/captcha/internal/userfile"
)

// sheetSeed is the seed that "captcha sheet" gives the picture at an index.
func (s sample) sheetSeed(i int) challenge.Seed {
	if i == 0 {
		return challenge.SeedOf(s.name)
	}
	return challenge.SeedOf(fmt.Sprint(s.name, "/", i+1))
}

func scoreReadings(w io.Writer, s sample, kind challenge.Kind, path string) error {
	text, err := userfile.ReadText(os.DirFS(filepath.Dir(path)), filepath.Base(path))
	if err != nil {
		return err
	}
	var t tally
	var misses strings.Builder
	for i, line := range userfile.Lines(text) {
		if !t.addResponse(kind, s.sheetSeed(i), line.Text) {
			fmt.Fprintf(&misses, "%d: read %q for %q\n", i+1, line.Text, kind.Generate(s.sheetSeed(i)).Solution())
		}
	}
	if puzzle.IsPointed(kind.Generate(challenge.Seed{}).Prompt()) { // no characters to count
		header("kind", "read", "whole")
		_, err = fmt.Fprintf(w, "| `%s` | %d | %.1f%% |\n%s", kind.Name(), t.answers, percent(t.rightAnswers, t.answers), misses.String())
		return err
	}
	header("kind", "read", "characters", "whole")
	_, err = fmt.Fprintf(w, "| `%s` | %d | %v |\n%s", kind.Name(), t.answers, t, misses.String())
	return err
}
