// Command measure repeats the experiment that ends each scheme's paper: how
// often do programs read the challenges, and how often do readers?
//
//	go run ./tools/measure [-n 1000] machines [KIND ...]
//	go run ./tools/measure paper
//	go run ./tools/measure [-n 1000] pointed
//	go run ./tools/measure -seed S score KIND READINGS
//
// machines needs Debian's tesseract-ocr, gocr, pocketsphinx, pocketsphinx-en-us
// and sox. score judges a file with one reading a line, of the pictures that
// "captcha sheet" drew from the same seed.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/kinds"
)

// sample is a repeatable series of seeds.
type sample struct {
	name string
	size int
	rows string // a part of the reader and preparation of the rows wanted
}

func (s sample) seed(i int) challenge.Seed { return challenge.SeedOf(fmt.Sprint(s.name, "-", i+1)) }

func main() {
	log.SetFlags(0)
	var s sample
	flag.StringVar(&s.name, "seed", "measure", "name of the series of seeds")
	flag.IntVar(&s.size, "n", 1000, "challenges of each kind")
	flag.StringVar(&s.rows, "rows", "", `run only the rows whose reader and preparation hold this text, such as "tesseract split"`)
	flag.Parse()
	if err := run(s, flag.Args()); err != nil {
		log.Fatal(err)
	}
}

func run(s sample, args []string) error {
	switch {
	case s.size < 1:
		return errors.New("-n must be positive")
	case len(args) >= 1 && args[0] == "machines":
		return machines(s, args[1:])
	case len(args) == 1 && args[0] == "paper":
		return paperExperiment(sample{name: s.name, size: 100})
	case len(args) == 1 && args[0] == "pointed":
		return pointedExperiment(s)
	case len(args) == 3 && args[0] == "score":
		kind, err := kinds.Builtin().New(args[1], "")
		if err != nil {
			return err
		}
		return scoreReadings(os.Stdout, s, kind, args[2])
	}
	return errors.New("usage: measure [-seed S] [-n N] machines [KIND ...] | paper | pointed | score KIND READINGS")
}

func header(columns ...string) {
	fmt.Printf("| %s |\n|%s\n", strings.Join(columns, " | "), strings.Repeat("---|", len(columns)))
}
