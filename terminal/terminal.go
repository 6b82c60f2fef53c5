// Package terminal asks a challenge that is drawn in text, a screen at a time,
// over any reader and writer.
//
// An [Asker] holds the kind (package tgc makes one) and the time limit. A
// [Stream] connects it to a terminal, socket or SSH channel, and a [Prompter] of
// your own to anything else. A challenge lives only for the one call to
// [Asker.Ask], so it needs no id, store or manager. For SSH logins, see package
// sshauth.
//
//	asker, err := terminal.New(&terminal.Options{Kind: kind})
//	err = asker.Ask(ctx, terminal.NewStream(conn, conn)) // nil is a pass
package terminal

import (
	"context"
	"crypto/rand"
	"fmt"
	"time"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/option"
	"github.com/captcha/captcha/terminal/internal/plaintext"
)

const (
	maxResponseBytes = 1024
	// maxShowings bounds how often a bare Enter brings the same screen back.
	maxShowings = 3
)

var errTooLong = fmt.Errorf("%w: the limit on a response is %d bytes", challenge.ErrTooLong, maxResponseBytes)

// Prompter is the way to a person.
type Prompter interface {
	// Prompt shows text, whose lines end in "\n" but for the last, and returns
	// the line typed in reply, without its ending. It gives up when ctx ends.
	Prompt(ctx context.Context, text string) (string, error)
}

// Options configure an [Asker]. Kind is required; each other zero field means
// the default.
type Options struct {
	// Kind makes the challenges. Its puzzles must be [challenge.Paged].
	Kind challenge.Kind
	// TimeLimit is the time for all screens together, 1 ms to 24 hours. Default 2 minutes.
	TimeLimit time.Duration
	// Language is a BCP 47 tag, or a comma-separated list of them, for the
	// instruction. Default: the kind's own.
	Language string
	// Seed gives the seed of each challenge. Default: crypto/rand. Set it in
	// tests only: whoever can predict it can pass.
	Seed func() challenge.Seed
}

// Asker asks challenges. It is safe for concurrent use.
type Asker struct {
	options Options
}

// New checks the options and names the field at fault.
func New(options *Options) (*Asker, error) {
	var o Options
	if options != nil {
		o = *options
	}
	check := option.NewChecker("terminal")
	if option.IsNil(o.Kind) {
		check.Failf("Kind", "a kind that is drawn in text is needed, such as tgc")
	} else if _, ok := o.Kind.Generate(challenge.Seed{}).(challenge.Paged); !ok {
		check.Failf("Kind", "%s is not drawn in text; use one that is, such as tgc", o.Kind.Name())
	}
	check.Duration("TimeLimit", &o.TimeLimit, 2*time.Minute, time.Millisecond, 24*time.Hour)
	if o.Seed == nil {
		o.Seed = randomSeed
	}
	if err := check.Err(); err != nil {
		return nil, err
	}
	return &Asker{options: o}, nil
}

func randomSeed() (seed challenge.Seed) {
	_, _ = rand.Read(seed[:]) // documented never to fail
	return seed
}

// Ask shows each screen of a new challenge, takes a line for each, and judges
// them together at the end. An empty line shows its screen again.
//
// Only nil is a pass. The error is [challenge.ErrWrong]; [challenge.ErrExpired]
// once the time limit is up; [challenge.ErrEmpty] after three empty lines in a
// row; [challenge.ErrTooLong]; or that of ctx or the prompter.
func (a *Asker) Ask(ctx context.Context, prompter Prompter) error {
	seed := a.options.Seed()
	puzzle, ok := a.options.Kind.Generate(seed).(challenge.Paged)
	if !ok {
		return fmt.Errorf("terminal: a puzzle of %s is not drawn in text", a.options.Kind.Name())
	}
	ctx, cancel := context.WithTimeoutCause(ctx, a.options.TimeLimit, challenge.ErrExpired)
	defer cancel()

	var response string
	for _, page := range a.pages(puzzle) {
		line, err := askPage(ctx, prompter, page)
		if err != nil {
			return err
		}
		if response += line; len(response) > maxResponseBytes {
			return errTooLong
		}
	}
	return a.options.Kind.Verify(seed, response)
}

// pages puts a question under each screen. A page starts with a newline because
// SSH clients write a prefix before it.
func (a *Asker) pages(puzzle challenge.Paged) []string {
	prompt := puzzle.Prompt()
	if localized, ok := puzzle.(challenge.Localized); ok {
		prompt = localized.PromptIn(a.options.Language)
	}
	screens := puzzle.Screens()
	pages := make([]string, len(screens))
	for i, screen := range screens {
		pages[i] = plaintext.Clean(fmt.Sprintf("\n%s%s [%d/%d] ", screen, prompt.Instruction, i+1, len(screens)))
	}
	return pages
}

func askPage(ctx context.Context, prompter Prompter, page string) (string, error) {
	for range maxShowings {
		line, err := prompter.Prompt(ctx, page)
		if ctx.Err() != nil {
			return "", context.Cause(ctx)
		}
		// Not trimmed: sshd swaps an unknown user's replies for junk of the same
		// length, so treating spaces as empty would tell which users exist.
		if line != "" || err != nil {
			return line, err
		}
	}
	return "", challenge.ErrEmpty
}
