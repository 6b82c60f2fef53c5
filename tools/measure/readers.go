package main

import (
	"bytes"
	"cmp"
	"fmt"
	"image"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
)

// layout tells a reader what an image holds.
type layout int

const (
	oneLine layout = iota
	severalLines
	oneCharacter
)

// page is an image to read, and the characters that may be in it.
type page struct {
	image   *image.Gray
	layout  layout
	charset string
}

// reader is an OCR program. It gets files of one layout and charset.
type reader struct {
	name string
	read func(files []string, like page) ([]string, error)
}

func readers() []reader { return []reader{{"tesseract", tesseract}, {"gocr", gocr}} }

func tesseract(files []string, like page) ([]string, error) {
	mode := [...]string{oneLine: "7", severalLines: "6", oneCharacter: "10"}[like.layout]
	cmd := exec.Command("tesseract", "-", "-", "--psm", mode, "--dpi", "150",
		"-c", "tessedit_char_whitelist="+like.charset, "-c", "tessedit_do_invert=0", "-c", "stream_filelist=1")
	cmd.Env, cmd.Stdin = append(os.Environ(), "OMP_THREAD_LIMIT=1"), strings.NewReader(strings.Join(files, "\n")+"\n")
	out, err := cmd.Output()
	texts := strings.Split(string(out), "\f")
	if _, crashed := err.(*exec.ExitError); crashed && len(files) > 1 {
		// It dies on the odd image. Halving finds that one, which then reads as nothing.
		first, firstErr := tesseract(files[:len(files)/2], like)
		second, secondErr := tesseract(files[len(files)/2:], like)
		return append(first, second...), cmp.Or(firstErr, secondErr)
	} else if crashed && !cmd.ProcessState.Exited() {
		return []string{""}, nil
	}
	if err != nil || len(texts) < len(files) {
		return nil, fmt.Errorf("tesseract read %d of %d images: %w", len(texts), len(files), err)
	}
	return texts[:len(files)], nil
}

func gocr(files []string, like page) ([]string, error) {
	texts := make([]string, len(files))
	for i, file := range files {
		args := []string{"-i", file}
		if like.charset != "" {
			args = append(args, "-C", like.charset, "-a", "50") // guess rather than give up
		}
		out, err := exec.Command("gocr", args...).Output()
		if _, crashed := err.(*exec.ExitError); err != nil && !crashed {
			return nil, err
		}
		texts[i] = string(out)
	}
	return texts, nil
}

// readAll shares the pages out among the cores and returns the text of each.
func (r reader) readAll(pages []page) ([]string, error) {
	dir, err := os.MkdirTemp("", "measure")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }()

	type group struct {
		like page
		core int
	}
	groups := map[group][]int{}
	for i, p := range pages {
		g := group{page{layout: p.layout, charset: p.charset}, i * runtime.NumCPU() / len(pages)}
		groups[g] = append(groups[g], i)
	}
	texts, errs := make([]string, len(pages)), make([]error, len(pages))
	var wg sync.WaitGroup
	for g, indexes := range groups {
		wg.Go(func() {
			var files []string
			for _, i := range indexes {
				files = append(files, filepath.Join(dir, fmt.Sprint(i, ".pgm")))
				errs[i] = writePGM(files[len(files)-1], pages[i].image)
			}
			read, err := r.read(files, g.like)
			errs[indexes[0]] = cmp.Or(errs[indexes[0]], err)
			for n, text := range read {
				texts[indexes[n]] = text
			}
		})
	}
	wg.Wait()
	return texts, cmp.Or(errs...)
}

func writePGM(path string, picture *image.Gray) error {
	var file bytes.Buffer
	fmt.Fprintf(&file, "P5 %d %d 255\n", picture.Rect.Dx(), picture.Rect.Dy())
	for y := range picture.Rect.Dy() {
		file.Write(picture.Pix[y*picture.Stride:][:picture.Rect.Dx()])
	}
	return os.WriteFile(path, file.Bytes(), 0o600)
}

// inShares gives each core a run of the numbers below n, and waits for them all.
func inShares(n int, work func(core, from, to int)) {
	var wg sync.WaitGroup
	for core, cores := 0, min(n, runtime.NumCPU()); core < cores; core++ {
		wg.Go(func() { work(core, core*n/cores, (core+1)*n/cores) })
	}
	wg.Wait()
}
