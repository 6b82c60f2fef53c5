package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/puzzle"
)

// maxTryLine is beyond any response that a kind accepts.
const maxTryLine = 4 << 10

// isForAViewer reports whether a puzzle moves, or is answered by pointing, and has no work.
func isForAViewer(prompt challenge.Prompt) bool {
	return prompt.Work == nil && (puzzle.IsPointed(prompt) || prompt.MediaType == "image/gif")
}

// askByFile puts the media in a file that lasts until one line has answered it.
func askByFile(ctx context.Context, con *console, kind challenge.Kind, seed challenge.Seed, limit time.Duration) error {
	puzzle := kind.Generate(seed)
	prompt := puzzle.Prompt()
	file, err := os.CreateTemp("", "captcha-*"+extension(prompt.MediaType))
	if err != nil {
		return err
	}
	defer func() { _ = os.Remove(file.Name()) }()
	if err := errors.Join(puzzle.Render(file), file.Close()); err != nil {
		return err
	}
	printf(con.stdout, "Open %s\n%s\n%s: ", file.Name(), printable(prompt.Instruction), responseForm(prompt))

	verdict := make(chan error, 1)
	go func() { // a read cannot be called off, and ends with the program
		line, err := bufio.NewReader(io.LimitReader(con.stdin, maxTryLine)).ReadString('\n')
		if err != nil && line == "" {
			verdict <- errors.New("input ended before the response")
		} else {
			verdict <- kind.Verify(seed, line)
		}
	}()
	select {
	case err := <-verdict:
		return err
	case <-time.After(limit):
		return challenge.ErrExpired
	case <-ctx.Done():
		return ctx.Err()
	}
}

// responseForm says how to type what the widget would collect.
func responseForm(prompt challenge.Prompt) string {
	from := fmt.Sprintf("from the top left of %dx%d", prompt.Width, prompt.Height)
	switch {
	case prompt.Points != nil:
		return fmt.Sprintf("The x and y of %d points in turn, %s", prompt.Points.Count, from)
	case prompt.Piece != nil:
		return "The x and y for the piece's middle, " + from
	case prompt.Angles != nil:
		return "The degrees to turn each disc clockwise"
	}
	return "Your answer"
}
