package main

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"image/gif"
	"image/png"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/cmd/captcha/internal/screenshot"
)

// maxSheetPixels keeps a sheet within 400 MB of memory, and within what viewers open.
const maxSheetPixels = 100_000_000

func runSheet(ctx context.Context, con *console, args []string) error {
	flags := newFlags(con, "sheet --kind KIND [--seed S] [--count N] --out FILE.png", `
Draws challenges at their real size on one numbered sheet. The answers go to
stdout only, so that you can read the sheet first and score yourself afterwards.
The same seed gives the same challenges as generate. Where places are asked for,
rulers have a tick at every 20 pixels. Of a moving picture it shows one frame.

  captcha sheet --kind vro --count 40 --out vro.png > answers.txt`)
	chosen, batch := addKindFlags(flags, ""), addBatchFlags(flags, 12)
	file := flags.String("out", "", "the PNG `FILE` to write")
	columns := flags.Int("columns", 0, "put `N` challenges in a row (default as many as fit 1,400 px)")
	if err := flags.parseOnlyFlags(args); err != nil {
		return err
	}
	kind, err := batch.check(chosen, *file)
	if err != nil {
		return err
	}
	if *columns < 0 {
		return usagef("--columns is %d and must be 1 or more", *columns)
	}
	if !strings.EqualFold(filepath.Ext(*file), ".png") {
		return usagef("--out is %q and must end in .png", *file)
	}

	tiles, err := drawTiles(ctx, con, kind, batch)
	if err != nil {
		return err
	}
	sheet, err := newContactSheet(tiles, *columns)
	if err != nil {
		return err
	}
	var answers strings.Builder
	for i, tile := range tiles {
		if !sheet.place(i, tile) {
			printf(con.stderr, "%s\n", printable(tile.caption)) // a script that the sheet's font lacks
		}
		printf(&answers, "%d\t%s\n", i+1, tile.solution)
	}
	if err := saveSheet(*file, sheet.picture); err != nil {
		return err
	}
	_, err = fmt.Fprint(con.stdout, answers.String())
	return err
}

// tile is one challenge on a sheet.
type tile struct {
	picture           image.Image
	caption, solution string
	rulerWidth        int // the prompt's width, if places are asked for
}

func drawTiles(ctx context.Context, con *console, kind challenge.Kind, batch *batchFlags) ([]tile, error) {
	status := newProgress(con.stderr)
	defer status.clear()
	var tiles []tile
	for n := 1; n <= batch.count && ctx.Err() == nil; n++ {
		puzzle := kind.Generate(challenge.SeedOf(batch.seed(n)))
		picture, err := pictureOf(puzzle)
		if err != nil {
			return nil, err
		}
		if most := maxSheetPixels / (picture.Bounds().Dx() * picture.Bounds().Dy()); batch.count > most {
			return nil, usagef("--count is %d and the limit for pictures of this size is %d", batch.count, most)
		}
		t := tile{picture: picture, caption: strconv.Itoa(n), solution: puzzle.Solution()}
		if prompt := puzzle.Prompt(); prompt.Input == challenge.InputGrid {
			t.caption += "  " + prompt.Instruction // it holds the question
		} else if prompt.Points != nil || prompt.Piece != nil {
			t.rulerWidth = prompt.Width
		}
		tiles = append(tiles, t)
		status.update("drawing", n, batch.count)
	}
	return tiles, ctx.Err()
}

func pictureOf(puzzle challenge.Puzzle) (image.Image, error) {
	switch puzzle := puzzle.(type) {
	case challenge.Picture:
		return puzzle.Image(), nil
	case challenge.Paged:
		return screenshot.Screens(puzzle.Screens(), 2), nil
	}
	if puzzle.Prompt().MediaType == "image/gif" { // its first frame, which is what a screenshot shows
		var loop bytes.Buffer
		if err := puzzle.Render(&loop); err != nil {
			return nil, err
		}
		return gif.Decode(&loop)
	}
	return nil, usagef("this kind has no picture; \"captcha generate\" writes its media")
}

func saveSheet(file string, sheet image.Image) error {
	var encoded bytes.Buffer
	if err := png.Encode(&encoded, sheet); err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(file), 0o777); err != nil {
		return err
	}
	return os.WriteFile(file, encoded.Bytes(), 0o666)
}
