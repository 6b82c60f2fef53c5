package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/tools/measure/speech"
)

func listenToAll(s sample, audio subject) error {
	for _, preparation := range [][2]string{{"raw", ""}, {"noise gate", speech.Gate}} {
		if err := compare(s, audio, "pocketsphinx", preparation[0], func(s sample, kind challenge.Kind, _ int) (tally, error) { return listen(s, kind, preparation[1]) }); err != nil {
			return err
		}
	}
	return nil
}

func listen(s sample, kind challenge.Kind, effects string) (t tally, err error) {
	dir, err := os.MkdirTemp("", "measure")
	if err != nil {
		return t, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	files := make([]string, s.size)
	for i := range files {
		files[i] = filepath.Join(dir, fmt.Sprint(i, ".wav"))
		if err := writeFile(files[i], kind.Generate(s.seed(i)).Render); err != nil {
			return t, err
		}
	}
	options := speech.Options{Length: len(kind.Generate(s.seed(0)).Solution()), Effects: effects}
	heard, errs := make([][]string, runtime.NumCPU()), make([]error, runtime.NumCPU())
	inShares(s.size, func(core, from, to int) {
		heard[core], errs[core] = speech.Recognize(context.Background(), files[from:to], options)
	})
	for i, response := range slices.Concat(heard...) {
		t.addResponse(kind, s.seed(i), response)
	}
	return t, errors.Join(errs...)
}

func writeFile(path string, write func(io.Writer) error) error {
	var file bytes.Buffer
	if err := write(&file); err != nil {
		return err
	}
	return os.WriteFile(path, file.Bytes(), 0o644)
}
