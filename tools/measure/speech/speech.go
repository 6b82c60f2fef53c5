// Package speech runs a speech recogniser over WAV files of digits spoken in
// English. It needs Debian's pocketsphinx, pocketsphinx-en-us and sox.
package speech

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

const model = "/usr/share/pocketsphinx/model/en-us/en-us"

const dictionary = `0 Z IH R OW
0(2) Z IY R OW
1 W AH N
2 T UW
3 TH R IY
4 F AO R
5 F AY V
6 S IH K S
7 S EH V AH N
8 EY T
9 N AY N
`

// Options configure [Recognize]. The zero value listens for any number of digits.
type Options struct {
	// Length is the number of digits in each file. Knowing it helps the recogniser.
	Length int
	// Effects are sox effects that clean each file up first, such as [Gate].
	Effects string
}

// Gate mutes whatever is well below the loudest sounds: the usual clean-up
// against a background that is quieter than the speech.
const Gate = "norm -1 compand 0.01,0.08 -90,-130,-21,-61,-17,-17,0,0 0 -90 0.04"

// Available returns an error that names what is not installed.
func Available() error {
	_, sphinxErr := exec.LookPath("pocketsphinx_batch")
	_, soxErr := exec.LookPath("sox")
	_, modelErr := os.Stat(model)
	return errors.Join(sphinxErr, soxErr, modelErr)
}

// Recognize returns the digits that pocketsphinx hears in each file, held to a
// grammar of digits. It uses one core.
func Recognize(ctx context.Context, files []string, options Options) ([]string, error) {
	if err := Available(); err != nil {
		return nil, err
	}
	dir, err := os.MkdirTemp("", "speech")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }()

	var list strings.Builder
	for i, file := range files {
		if file, err = filepath.Abs(file); err != nil {
			return nil, err
		}
		args := []string{"-R", "-t", "wav", file, "-b", "16", "-e", "signed", "-c", "1", "-L", fmt.Sprint(i, ".raw")}
		if err := run(ctx, dir, "sox", append(args, options.effects()...)...); err != nil {
			return nil, err
		}
		fmt.Fprintln(&list, i)
	}
	for name, text := range map[string]string{"list": list.String(), "dictionary": dictionary, "grammar": options.grammar()} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			return nil, err
		}
	}
	// Its own noise removal makes it read less, of clean speech and of challenges alike.
	const flags = "-hmm " + model + " -dict dictionary -jsgf grammar -bestpath no -remove_noise no" +
		" -ctl list -adcin yes -cepdir . -cepext .raw -hyp heard"
	if err := run(ctx, dir, "pocketsphinx_batch", strings.Fields(flags)...); err != nil {
		return nil, err
	}
	heard, err := os.ReadFile(filepath.Join(dir, "heard"))
	if err != nil {
		return nil, err
	}
	return parseHeard(string(heard), len(files))
}

func (o Options) effects() []string {
	// The model wants 16 kHz, and some silence around the speech.
	return strings.Fields("gain -3 " + o.Effects + " rate 16000 pad 0.2 0.2")
}

func (o Options) grammar() string {
	digits := "<digit>+"
	if o.Length > 0 {
		digits = strings.Repeat("<digit> ", o.Length)
	}
	return "#JSGF V1.0;\ngrammar digits;\n<digit> = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;\npublic <answer> = " + digits + ";\n"
}

// parseHeard reads lines such as "4 7 2 (0 -3114)": the words, then the file and a score.
func parseHeard(text string, files int) ([]string, error) {
	var heard []string
	for line := range strings.Lines(text) {
		words, rest, _ := strings.Cut(line, "(")
		if !strings.HasPrefix(rest, fmt.Sprint(len(heard), " ")) {
			return nil, fmt.Errorf("pocketsphinx wrote %q for file %d", line, len(heard))
		}
		heard = append(heard, strings.ReplaceAll(words, " ", ""))
	}
	if len(heard) != files {
		return nil, fmt.Errorf("pocketsphinx read %d of %d files", len(heard), files)
	}
	return heard, nil
}

func run(ctx context.Context, dir, program string, args ...string) error {
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Dir = dir
	if output, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w\n%s", program, err, output[max(0, len(output)-1000):])
	}
	return nil
}
