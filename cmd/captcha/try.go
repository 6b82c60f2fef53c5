package main

import (
	"context"
	"crypto/rand"
	"errors"
	"io"
	"time"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/terminal"
)

func runTry(ctx context.Context, con *console, args []string) error {
	flags := newFlags(con, "try [--seed S]", `
Asks a challenge in this terminal, a screen at a time: type each letter and
press Enter. The exit status is 0 if all are right and in time, and 1 if not.
With click, slide, rotate or motion, the picture goes to a file for you to open,
and one line answers it.

  captcha try
  captcha try --kind rotate
  captcha try --option preset=paper`)
	chosen := addKindFlags(flags, "tgc")
	seed := flags.String("seed", "", "ask the challenge of seed `S` (default a random one)")
	limit := flags.Duration("time-limit", 2*time.Minute, "the `TIME` allowed for all screens")
	relay := flags.Int("relay", 0, "talk to the PAM module, in its protocol of this `VERSION`")
	if err := flags.parseOnlyFlags(args); err != nil {
		return err
	}
	kind, err := chosen.build()
	if err != nil {
		return err
	}
	if *limit <= 0 {
		return usagef("--time-limit is %v and must be above zero", *limit)
	}
	if isForAViewer(kind.Generate(challenge.Seed{}).Prompt()) && !flags.given("relay") {
		if !flags.given("seed") {
			*seed = rand.Text()
		}
		return reportTry(con, askByFile(ctx, con, kind, challenge.SeedOf(*seed), *limit))
	}
	options := terminal.Options{Kind: kind, TimeLimit: *limit}
	if flags.given("seed") {
		options.Seed = func() challenge.Seed { return challenge.SeedOf(*seed) }
	}
	asker, err := terminal.New(&options)
	if err != nil {
		return usageError{err}
	}
	if flags.given("relay") {
		return askByRelay(ctx, con, asker, *relay)
	}
	return reportTry(con, asker.Ask(ctx, terminal.NewStream(con.stdin, con.stdout)))
}

func reportTry(con *console, verdict error) error {
	answered := verdict == nil || errors.Is(verdict, challenge.ErrWrong) || errors.Is(verdict, challenge.ErrEmpty)
	if !answered || !isTerminal(con.stdin) { // no echo has ended the line
		printf(con.stdout, "\n")
	}
	switch {
	case verdict == nil:
		printf(con.stdout, "passed\n")
		return nil
	case errors.Is(verdict, challenge.ErrWrong):
		printf(con.stdout, "wrong\n")
	case errors.Is(verdict, challenge.ErrEmpty):
		printf(con.stdout, "empty\n")
	case errors.Is(verdict, challenge.ErrExpired):
		printf(con.stdout, "out of time\n")
	case errors.Is(verdict, io.ErrUnexpectedEOF):
		return errors.New("input ended before the last screen; give one line for each")
	default:
		return verdict
	}
	return errNotPassed
}
