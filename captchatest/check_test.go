package captchatest_test

import (
	"fmt"
	"io"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/challenge"
)

// flawed is a sound kind but for one named flaw.
type flawed struct {
	flaw    string
	seed    challenge.Seed
	renders *atomic.Int32
}

func (f flawed) Name() string { return "flawed" }

func (f flawed) Generate(seed challenge.Seed) challenge.Puzzle {
	if f.flaw != "constant" {
		f.seed = seed
	}
	return f
}

func (f flawed) Verify(seed challenge.Seed, response string) error {
	solution := f.Generate(seed).Solution()
	switch {
	case f.flaw == "never passes":
		return challenge.ErrWrong
	case f.flaw == "blank passes" && response == "", f.flaw == "prefix passes" && strings.HasPrefix(response, solution):
		return nil
	case f.flaw == "panics" && len(response) > 2000:
		panic("out of range")
	}
	return challenge.Matcher{}.Match(response, solution)
}

func (f flawed) Solution() string { return fmt.Sprintf("%x", f.seed[:4]) }

func (f flawed) Prompt() challenge.Prompt {
	prompt := challenge.Prompt{Instruction: "Copy it.", MediaType: "text/plain", Input: challenge.InputText}
	switch f.flaw {
	case "leaks":
		prompt.Instruction += f.Solution()
	case "not a picture":
		prompt.MediaType = "image/png"
	case "not a GIF":
		prompt.MediaType = "image/gif"
	}
	return prompt
}

func (f flawed) Render(w io.Writer) error {
	media := f.Solution()
	if f.flaw == "drifts" {
		media += fmt.Sprint(f.renders.Add(1))
	}
	if f.flaw == "has a border" {
		media += "|"
	}
	if _, err := io.WriteString(w, media); f.flaw != "drops errors" {
		return err
	}
	return nil
}

func (f flawed) Adapt(look challenge.Look) challenge.Puzzle {
	switch {
	case f.flaw == "adapts to another puzzle" && look.Dark:
		f.seed[0]++
	case f.flaw == "adapts to another prompt" && look.Dark:
		f.flaw = "leaks"
	case f.flaw == "adapts to drift" && look.Scale == 2:
		f.flaw = "drifts"
	case f.flaw == "adapts unasked":
		f.flaw = "has a border"
	case f.flaw == "adapts to less":
		return struct{ challenge.Puzzle }{f}
	case f.flaw == "adapts without limits" && look.Scale < 0:
		panic("a negative size")
	}
	return f
}

func TestCheckKindNamesTheBrokenRule(t *testing.T) {
	assert.NoError(t, captchatest.CheckKind(flawed{}, nil))
	assert.ErrorContains(t, captchatest.CheckKind(nil, nil), "nil")
	for flaw, rule := range map[string]string{
		"never passes":  "the solution passes",
		"blank passes":  "a blank response is ErrEmpty",
		"prefix passes": "a changed response is ErrWrong",
		"panics":        "panic: out of range",
		"leaks":         "keeps the secret",
		"drifts":        "always gives the same puzzle",
		"not a picture": "the media is what the prompt says",
		"not a GIF":     "the media is what the prompt says",
		"drops errors":  "reports a failed write",
		"constant":      "depends on the seed",

		"adapts to another puzzle": "the solution or prompt changed",
		"adapts to another prompt": "the solution or prompt changed",
		"adapts to drift":          "changed between calls",
		"adapts unasked":           "the zero Look changed the media",
		"adapts to less":           "optional interfaces",
		"adapts without limits":    "panic: a negative size",
	} {
		assert.ErrorContains(t, captchatest.CheckKind(flawed{flaw: flaw, renders: new(atomic.Int32)}, nil), rule, flaw)
	}
}
