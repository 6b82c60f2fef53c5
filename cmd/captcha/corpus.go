package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/captcha/captcha/cmd/captcha/internal/corpusbuild"
	"github.com/captcha/captcha/internal/corpus"
)

const corpusAbout = `
Turns handwriting into a corpus for the kind handwritten. An INPUT is a file, or
a folder that is searched for these:

  a/01.png, U+0041/x.jpg     one character, in a folder named by it
  page.jpg and page.txt      a scanned line or page, and its text line by line
  train-images-idx3-ubyte    MNIST or EMNIST, gzipped or not, its labels beside it
  other.corpus               a corpus to merge in

  captcha corpus build scans --out my.corpus --sheet clusters.png
  captcha sheet --kind handwritten --corpus my.corpus --out challenges.png`

// corpusOutputs are the files that a build writes. All but corpus may be "".
type corpusOutputs struct{ corpus, sheet, report string }

func runCorpus(ctx context.Context, con *console, args []string) error {
	flags := newFlags(con, "corpus build INPUT... --out FILE.corpus", corpusAbout)
	var out corpusOutputs
	var options corpusbuild.Options
	flags.StringVar(&out.corpus, "out", "", "the corpus `FILE` to write")
	flags.StringVar(&out.sheet, "sheet", "", "draw the clusters and the rejected samples in a PNG `FILE`")
	flags.StringVar(&out.report, "report", "", "list every rejection in a tab-separated `FILE`")
	flags.IntVar(&options.MaxPerChar, "max-per-char", corpusbuild.DefaultMaxPerChar, "read at most `N` new samples of each character")
	flags.BoolVar(&options.KeepGoing, "keep-going", false, "reject a damaged file instead of stopping at it")
	layout := flags.String("idx", "auto", "the `LAYOUT` of IDX images: mnist, emnist (transposed), or auto")
	inputs, err := flags.parse(args)
	if err != nil {
		return err
	}
	var known bool
	options.Layout, known = map[string]corpusbuild.Layout{"auto": corpusbuild.Detect, "mnist": corpusbuild.Rows, "emnist": corpusbuild.Columns}[*layout]
	switch {
	case len(inputs) == 0 || inputs[0] != "build":
		return usagef(`expected "captcha corpus build INPUT... --out FILE.corpus"`)
	case len(inputs) == 1:
		return usagef("name at least one INPUT: a folder or a file of handwriting")
	case !strings.EqualFold(filepath.Ext(out.corpus), corpus.Extension):
		return usagef("--out is %q and must end in %s", out.corpus, corpus.Extension)
	case out.sheet != "" && !strings.EqualFold(filepath.Ext(out.sheet), ".png"):
		return usagef("--sheet is %q and must end in .png", out.sheet)
	case options.MaxPerChar < 1:
		return usagef("--max-per-char is %d and must be 1 or more", options.MaxPerChar)
	case !known:
		return usagef("--idx is %q and must be auto, mnist or emnist", *layout)
	}

	status := newProgress(con.stderr)
	options.Progress = status.update
	result, err := buildCorpus(ctx, options, inputs[1:], out)
	status.clear()
	if err != nil {
		return err
	}
	printCorpusSummary(con.stdout, result, out.report != "")
	return out.write(result)
}

func buildCorpus(ctx context.Context, options corpusbuild.Options, inputs []string, out corpusOutputs) (*corpusbuild.Result, error) {
	var err error
	if options.References, err = corpus.Builtin(); err != nil {
		return nil, err
	}
	builder := corpusbuild.New(options)
	for _, input := range inputs {
		info, err := os.Stat(input)
		if err != nil {
			return nil, usageError{err}
		}
		dir := filepath.Dir(input)
		if info.IsDir() {
			dir = filepath.Clean(input)
			// What an earlier run wrote there is no input, unless it is named.
			folder := corpusbuild.Folder{FS: os.DirFS(dir), Path: filepath.ToSlash(dir), Skip: func(name string) bool {
				return sameFile(filepath.Join(dir, name), out.corpus) || sameFile(filepath.Join(dir, name), out.sheet)
			}}
			err = builder.AddFolder(ctx, folder)
		} else {
			err = builder.AddFile(ctx, corpusbuild.Folder{FS: os.DirFS(dir), Path: filepath.ToSlash(dir)}, filepath.Base(input))
		}
		if err != nil {
			return nil, fmt.Errorf("in %s: %w", dir, err)
		}
	}
	return builder.Finish(ctx)
}

func sameFile(a, b string) bool {
	if filepath.Base(a) != filepath.Base(b) {
		return false
	}
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}

// write saves the report and the sheet even if nothing was kept: they say why.
func (out corpusOutputs) write(result *corpusbuild.Result) error {
	var errs []error
	if out.report != "" {
		errs = append(errs, replaceFile(out.report, corpusReport(result)))
	}
	if out.sheet != "" {
		var picture bytes.Buffer
		err := result.DrawSheet(&picture)
		if err == nil {
			err = replaceFile(out.sheet, picture.Bytes())
		}
		errs = append(errs, err)
	}
	switch data := corpus.Encode(result.Samples); {
	case len(result.Samples) == 0:
		errs = append(errs, fmt.Errorf("no sample was kept, so %s was not written", out.corpus))
	case len(data) > corpus.MaxFileMiB<<20:
		errs = append(errs, fmt.Errorf("the corpus is over the limit of %d MiB; lower --max-per-char", corpus.MaxFileMiB))
	default:
		errs = append(errs, replaceFile(out.corpus, data))
	}
	return errors.Join(errs...)
}

// replaceFile never leaves half a file: the one it replaces may be the only copy of a merged corpus.
func replaceFile(name string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(name), fs.ModePerm); err != nil {
		return err
	}
	if info, err := os.Lstat(name); err == nil && !info.Mode().IsRegular() {
		return os.WriteFile(name, data, 0o666) // a link or a device, such as /dev/stdout
	}
	partial := fmt.Sprintf("%s.%d.partial", name, os.Getpid())
	defer func() { _ = os.Remove(partial) }()
	if err := os.WriteFile(partial, data, 0o666); err != nil {
		return err
	}
	return os.Rename(partial, name)
}
