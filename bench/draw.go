package main

import (
	"crypto/rand"
	"fmt"
	"io"
	"strings"

	dchest "github.com/dchest/captcha"
	"github.com/mojocn/base64Captcha"
	steambap "github.com/steambap/captcha"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/kinds"
)

// job makes one challenge, from a new random answer to encoded bytes.
type job struct {
	name  string
	write func(io.Writer) error
}

func (j job) discard() { check(j.write(io.Discard)) }

// builtin makes a job of a kind in the registry.
func builtin(name, options string) job { return ours("", must(kinds.Builtin().New(name, options))) }

// ourJobs has every kind with sound, or every other, with its default options.
// Where those differ from the peers', a job with the peers' comes first.
func ourJobs(sound bool) (jobs []job) {
	likePeers := map[string][2]string{
		"classic":     {"240x80, 6 characters", `{"min_length": 6, "max_length": 6}`},
		"handwritten": {"240x80", `{"width": 240, "height": 80}`},
	}
	for _, name := range kinds.Builtin().Names() {
		if strings.HasPrefix(defaultPrompt(name).MediaType, "audio/") != sound {
			continue
		}
		if like, ok := likePeers[name]; ok {
			jobs = append(jobs, job{"`" + name + "`, " + like[0], builtin(name, like[1]).write})
		}
		jobs = append(jobs, job{"`" + name + "`", builtin(name, "").write})
	}
	return jobs
}

func defaultPrompt(name string) challenge.Prompt {
	return must(kinds.Builtin().New(name, "")).Generate(challenge.Seed{}).Prompt()
}

func ours(name string, kind challenge.Generator) job {
	return job{name, func(w io.Writer) error {
		var seed challenge.Seed
		must(rand.Read(seed[:]))
		return kind.Generate(seed).Render(w)
	}}
}

func driverJob(name string, driver base64Captcha.Driver) job {
	return job{name, func(w io.Writer) error {
		_, question, _ := driver.GenerateIdQuestionAnswer()
		_, err := must(driver.DrawCaptcha(question)).WriteTo(w)
		return err
	}}
}

// pictureJobs and soundJobs start with the peer that the ratios are taken against.
func pictureJobs() []job {
	return append([]job{
		{"dchest/captcha, 240x80, 6 digits", func(w io.Writer) error {
			_, err := dchest.NewImage(rand.Text(), dchest.RandomDigits(6), 240, 80).WriteTo(w)
			return err
		}},
		driverJob("base64Captcha, 240x80, 6 digits", base64Captcha.NewDriverDigit(80, 240, 6, 0.7, 80)),
		{"steambap/captcha, 240x80, 6 characters", func(w io.Writer) error {
			return must(steambap.New(240, 80, func(o *steambap.Options) { o.TextLength = 6 })).WriteImage(w)
		}},
	}, ourJobs(false)...)
}

func soundJobs() []job {
	return append([]job{
		driverJob("base64Captcha, 6 digits", base64Captcha.DefaultDriverAudio),
		{"dchest/captcha, 6 digits", func(w io.Writer) error {
			_, err := dchest.NewAudio(rand.Text(), dchest.RandomDigits(6), "en").WriteTo(w)
			return err
		}},
	}, ourJobs(true)...)
}

func drawTable(t timer) {
	printJobs(t, "picture or text", pictureJobs())
	printJobs(t, "sound", soundJobs())
}

func printJobs(t timer, title string, jobs []job) {
	var trials []func() float64
	for _, j := range jobs {
		trials = append(trials, t.microseconds(1, j.discard))
	}
	times := t.medians(trials...)
	header(title, "µs", "times as fast as the first", "KB allocated", "file KB, mean", "largest")
	for i, j := range jobs {
		allocated, mean, largest := j.sizes(200)
		fmt.Printf("| %s | %.0f | %.1f | %.1f | %.1f | %.1f |\n", j.name, times[i], times[0]/times[i], allocated, mean, largest)
	}
}

type byteCounter int

func (c *byteCounter) Write(p []byte) (int, error) {
	*c += byteCounter(len(p))
	return len(p), nil
}

// sizes are in KB of 1,000 bytes.
func (j job) sizes(runs int) (allocated, mean, largest float64) {
	j.discard() // refills pools that a collection emptied
	var written byteCounter
	before := memoryStats().TotalAlloc
	for range runs {
		start := written
		check(j.write(&written))
		largest = max(largest, float64(written-start)/1e3)
	}
	return float64(memoryStats().TotalAlloc-before) / 1e3 / float64(runs), float64(written) / 1e3 / float64(runs), largest
}
