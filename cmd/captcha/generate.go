package main

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"os"
	"path/filepath"
	"strconv"
	"unicode/utf8"

	"github.com/captcha/captcha/challenge"
)

// generated is a line of generate's output.
type generated struct {
	Kind     string           `json:"kind"`
	Seed     string           `json:"seed"`
	Solution string           `json:"solution"`
	File     string           `json:"file"`
	Prompt   challenge.Prompt `json:"prompt"`
}

func runGenerate(ctx context.Context, con *console, args []string) error {
	flags := newFlags(con, "generate --kind KIND [--seed S] [--count N] --out DIR", `
Writes challenges to DIR/1.png, DIR/2.png and so on (or .gif, .wav, .txt, .json),
and prints a JSON object for each: kind, seed, solution, file and prompt.

  captcha generate --kind vro --count 10 --out samples
  captcha generate --text 48213 --format jpeg --out samples`)
	chosen, batch := addKindFlags(flags, ""), addBatchFlags(flags, 1)
	dir := flags.String("out", "", "the `DIR` to write to; it is made if need be")
	text := flags.String("text", "", "draw your own `TEXT` in the style of classic")
	format := flags.String("format", "", "write pictures in the `FORMAT` png, jpeg or gif (default the kind's own)")
	if err := flags.parseOnlyFlags(args); err != nil {
		return err
	}
	var maker puzzleMaker
	mediaType, err := mediaTypeOf(*format)
	switch {
	case err != nil:
	case flags.given("text"):
		maker, err = ownTextMaker(chosen, *text)
	default:
		maker, err = kindMaker(chosen)
	}
	if err := cmp.Or(err, batch.checkOwn(*dir)); err != nil {
		return err
	}

	lines := json.NewEncoder(con.stdout)
	lines.SetEscapeHTML(false)
	status := newProgress(con.stderr)
	defer status.clear()
	sharesScreen := isTerminal(con.stdout)
	for n := 1; n <= batch.count && ctx.Err() == nil; n++ {
		seed := batch.seed(n)
		puzzle, err := maker.make(challenge.SeedOf(seed))
		if err != nil {
			return err
		}
		file, prompt, err := writeMedia(puzzle, filepath.Join(*dir, strconv.Itoa(n)), mediaType)
		if err != nil {
			return err
		}
		if sharesScreen {
			status.clear()
		}
		if err := lines.Encode(generated{maker.name, seed, puzzle.Solution(), file, prompt}); err != nil {
			return err
		}
		status.update("generating", n, batch.count)
	}
	return ctx.Err()
}

// writeMedia writes a puzzle to base and an extension. A blank type is the puzzle's own.
func writeMedia(puzzle challenge.Puzzle, base, mediaType string) (file string, prompt challenge.Prompt, err error) {
	var media bytes.Buffer
	if err := puzzle.Render(&media); err != nil {
		return "", prompt, err
	}
	if prompt = puzzle.Prompt(); mediaType != "" && mediaType != prompt.MediaType {
		if err := convert(&media, prompt.MediaType, mediaType); err != nil {
			return "", prompt, err
		}
		prompt.MediaType = mediaType
	}
	if err := os.MkdirAll(filepath.Dir(base), 0o777); err != nil {
		return "", prompt, err
	}
	file = base + extension(prompt.MediaType)
	return file, prompt, os.WriteFile(file, media.Bytes(), 0o666)
}

// batchFlags say how many challenges to make, and from which seeds.
type batchFlags struct {
	flags *flagSet
	first string
	count int
}

func addBatchFlags(flags *flagSet, defaultCount int) *batchFlags {
	b := &batchFlags{flags: flags}
	flags.StringVar(&b.first, "seed", "", "any text `S`, for a repeatable run: the seeds are S, S/2, S/3 and so on (default random)")
	flags.IntVar(&b.count, "count", defaultCount, "make `N` challenges")
	return b
}

// check returns the kind, once all the flags of a batch are in order.
func (b *batchFlags) check(chosen *kindFlags, out string) (challenge.Kind, error) {
	kind, err := chosen.build()
	return kind, cmp.Or(err, b.checkOwn(out))
}

func (b *batchFlags) checkOwn(out string) error {
	switch {
	case out == "":
		return usagef("--out is required")
	case b.count < 1:
		return usagef("--count is %d and must be 1 or more", b.count)
	case !utf8.ValidString(b.first):
		return usagef("--seed is not UTF-8 text") // JSON could not give it back
	}
	return nil
}

// seed names the seed of challenge n, counted from 1.
func (b *batchFlags) seed(n int) string {
	switch {
	case !b.flags.given("seed"):
		return rand.Text()
	case n == 1:
		return b.first
	default:
		return b.first + "/" + strconv.Itoa(n)
	}
}
