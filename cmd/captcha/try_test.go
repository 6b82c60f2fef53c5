package main

import (
	"bytes"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

// trySolution is that of tgc with the seed k0.
const trySolution = "TKGXLBTF"

func typed(letters, ending string) string {
	return strings.Join(strings.Split(letters, ""), ending) + ending
}

func TestTry(t *testing.T) {
	for _, c := range []struct {
		input, ending string
		status        int
	}{
		{typed(trySolution, "\n"), "[8/8] \npassed\n", exitOK},
		{typed("tkgxlbtf", "\r\n"), "[8/8] \npassed\n", exitOK},
		{typed("AKGXLBTF", "\r"), "[8/8] \nwrong\n", exitFailed},
		{"\n\n\n", "[1/8] \nempty\n", exitFailed},
		{"T\n", "[2/8] \n", exitFailed},
	} {
		got := runCaptcha(t, c.input, "try", "--seed", "k0")
		assert.Equal(t, c.status, got.status, "%q", c.input)
		assert.True(t, strings.HasSuffix(got.stdout, c.ending), "%q", c.input)
	}
	assert.Equal(t, exitOK, runCaptcha(t, "", "check", "--kind", "tgc", "--seed", "k0", trySolution).status)
	assert.NotEqual(t, runCaptcha(t, "", "try").stdout, runCaptcha(t, "", "try").stdout, "no seed, so a new challenge")
}

func TestTryRunsOutOfTime(t *testing.T) {
	silent, keyboard := io.Pipe()
	defer func() { _ = keyboard.Close() }()
	var stderr bytes.Buffer
	shown, screen := io.Pipe()
	status := make(chan int, 1)
	go func() {
		status <- run(t.Context(), &console{stdin: silent, stdout: screen, stderr: &stderr}, []string{"try", "--time-limit", "20ms"})
		_ = screen.Close()
	}()
	stdout, _ := io.ReadAll(shown)
	assert.Equal(t, exitFailed, <-status)
	assert.Contains(t, string(stdout), "out of time")
}

func TestTryRefusesBadUsage(t *testing.T) {
	for want, args := range map[string][]string{
		"not drawn in text": {"try", "--kind", "vro"},
		"--time-limit":      {"try", "--time-limit", "0"},
		"speaks version 1":  {"try", "--relay", "2"},
	} {
		got := runCaptcha(t, "", args...)
		assert.Equal(t, exitUsage, got.status)
		assert.Contains(t, got.stderr, want)
	}
}

func TestTryPutsAPictureInAFile(t *testing.T) {
	for kind, form := range map[string]string{"click": "x and y of 4 points", "slide": "piece's middle", "rotate": "degrees", "motion": ".gif\n"} {
		solution := generateLines(t, "--kind", kind, "--seed", "s")[0].Solution
		for response, verdict := range map[string]string{solution + "\r\n": "passed\n", "1 1": "wrong\n", "\n": "empty\n"} {
			got := runCaptcha(t, response, "try", "--kind", kind, "--seed", "s")
			assert.Contains(t, got.stdout, form)
			assert.True(t, strings.HasSuffix(got.stdout, verdict), "%s: %s", kind, got.stdout)
			assert.Equal(t, verdict == "passed\n", got.status == exitOK)
			name, _, _ := strings.Cut(strings.TrimPrefix(got.stdout, "Open "), "\n")
			assert.NoFileExists(t, name)
		}
	}
}

func TestTryRelay(t *testing.T) {
	for replies, verdict := range map[string]string{
		typed(trySolution, "\x00"):              "=passed",
		typed("TKGXLBTA", "\x00"):               "=failed",
		strings.Repeat("\b\n\r\x7fINCO\x00", 8): "=failed", // as sshd sends for an unknown user
		"T\x00K\x00G\x00X\x00L\x00B\x00T\x00F":  "=failed",
	} {
		got := runCaptcha(t, replies, "try", "--relay=1", "--seed", "k0")
		messages := strings.Split(got.stdout, "\x00")
		assert.Equal(t, []string{verdict, ""}, messages[8:], "%q", replies)
		assert.Equal(t, verdict == "=passed", got.status == exitOK)
		assert.True(t, strings.HasPrefix(messages[7], "?\n"))
	}
}
