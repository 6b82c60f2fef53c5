package terminal_test

import (
	"bytes"
	"context"
	"io"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/width"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/terminal"
	"github.com/captcha/captcha/tgc"
)

// fixedSeed gives tgc the solution TKGXLBTF.
func fixedSeed() challenge.Seed { return challenge.SeedOf("k0") }

func newAsker(t *testing.T, kindOptions *tgc.Options, options terminal.Options) *terminal.Asker {
	t.Helper()
	kind, err := tgc.New(kindOptions)
	require.NoError(t, err)
	options.Kind = kind
	asker, err := terminal.New(&options)
	require.NoError(t, err)
	return asker
}

// script replies with its lines, each after a pause.
type script struct {
	lines, shown []string
	pause        time.Duration
}

func (s *script) Prompt(_ context.Context, text string) (string, error) {
	s.shown = append(s.shown, text)
	time.Sleep(s.pause)
	if len(s.shown) > len(s.lines) {
		return "", io.ErrUnexpectedEOF
	}
	return s.lines[len(s.shown)-1], nil
}

func TestVerdicts(t *testing.T) {
	asker := newAsker(t, nil, terminal.Options{Seed: fixedSeed})
	for _, c := range []struct {
		lines string
		want  error
		pages int
	}{
		{"T,K,G,X,L,B,T,F", nil, 8},
		{" t,ｋ,g ,x,l,b,t,f", nil, 8},
		{"T,,,K,G,,X,L,B,T,F", nil, 11},
		{"A,K,G,X,L,B,T,F", challenge.ErrWrong, 8},
		{"T,K,G,X,L,B,T,FF", challenge.ErrWrong, 8},
		{"T, ,G,X,L,B,T,F", challenge.ErrWrong, 8},
		{"T,,,", challenge.ErrEmpty, 4},
		{"T,K", io.ErrUnexpectedEOF, 3},
		{strings.Repeat("T", 1025), challenge.ErrTooLong, 1},
	} {
		person := &script{lines: strings.Split(c.lines, ",")}
		assert.ErrorIs(t, asker.Ask(t.Context(), person), c.want, c.lines)
		assert.Len(t, person.shown, c.pages, c.lines)
	}
}

func columns(line string) (n int) {
	for _, char := range line {
		if n++; width.LookupRune(char).Kind() == width.EastAsianWide || width.LookupRune(char).Kind() == width.EastAsianFullwidth {
			n++
		}
	}
	return n
}

func TestPagesFitATerminal(t *testing.T) {
	for _, language := range []string{"en", "es", "fr", "de", "pt", "ru", "zh", "ja"} {
		person := new(script)
		require.Error(t, newAsker(t, nil, terminal.Options{Language: language}).Ask(t.Context(), person))
		lines := strings.Split(person.shown[0], "\n")
		require.Len(t, lines, 24)
		assert.Empty(t, lines[0], "the line for a client's prefix")
		assert.LessOrEqual(t, columns(lines[23]), 80, language)
		assert.Equal(t, language == "en", lines[23] == "Type the large letter on each screen. Upper or lower case. [1/8] ")
	}
}

func TestWordingCannotSteerTheTerminal(t *testing.T) {
	person := new(script)
	hostile := &tgc.Options{Messages: challenge.Messages{"en": {"instruction": "a\x1b[2J\u009b\r\x00b"}}}
	require.Error(t, newAsker(t, hostile, terminal.Options{}).Ask(t.Context(), person))
	assert.True(t, strings.HasSuffix(person.shown[0], "\na[2Jb Upper or lower case. [1/8] "))
}

func TestEachChallengeIsNew(t *testing.T) {
	asker, first, second := newAsker(t, nil, terminal.Options{}), new(script), new(script)
	require.Error(t, asker.Ask(t.Context(), first))
	require.Error(t, asker.Ask(t.Context(), second))
	assert.NotEqual(t, first.shown, second.shown)
}

func TestTheLimitIsForAllScreensTogether(t *testing.T) {
	asker := newAsker(t, nil, terminal.Options{Seed: fixedSeed})
	synctest.Test(t, func(t *testing.T) {
		right := strings.Split("TKGXLBTF", "")
		assert.NoError(t, asker.Ask(t.Context(), &script{lines: right, pause: 14 * time.Second}))
		assert.ErrorIs(t, asker.Ask(t.Context(), &script{lines: right, pause: 16 * time.Second}), challenge.ErrExpired)
	})
}

func TestBlockedStreamsDoNotOutlastTheLimit(t *testing.T) {
	asker := newAsker(t, nil, terminal.Options{TimeLimit: time.Minute})
	synctest.Test(t, func(t *testing.T) {
		silent, keyboard := io.Pipe()
		screen, unread := io.Pipe()
		for _, stream := range []*terminal.Stream{terminal.NewStream(silent, io.Discard), terminal.NewStream(new(bytes.Buffer), unread)} {
			start := time.Now()
			assert.ErrorIs(t, asker.Ask(t.Context(), stream), challenge.ErrExpired)
			assert.Equal(t, time.Minute, time.Since(start))
		}
		// synctest fails the test if a goroutine outlives the pipes.
		require.NoError(t, keyboard.Close())
		require.NoError(t, screen.Close())
	})
}

func TestCancellingIsNotExpiry(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	assert.ErrorIs(t, newAsker(t, nil, terminal.Options{}).Ask(ctx, new(script)), context.Canceled)
}

// unpaged hides the screens of a kind's puzzles.
type unpaged struct{ challenge.Kind }

func (u unpaged) Generate(seed challenge.Seed) challenge.Puzzle {
	return struct{ challenge.Puzzle }{u.Kind.Generate(seed)}
}

func TestBadOptionsAreRefusedByName(t *testing.T) {
	kind, err := tgc.New(nil)
	require.NoError(t, err)
	for want, options := range map[string]*terminal.Options{
		"Options.Kind: a kind":                   nil,
		"Options.Kind: a kind that":              {Kind: (*tgc.Generator)(nil)},
		"Options.Kind: tgc is not drawn in text": {Kind: unpaged{kind}},
		"Options.TimeLimit":                      {Kind: kind, TimeLimit: -1},
	} {
		_, err := terminal.New(options)
		assert.ErrorContains(t, err, want)
	}
}
