package sshauth

import (
	"context"
	"errors"
	"fmt"
	"net/netip"
	"time"

	"golang.org/x/crypto/ssh"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/login"
)

// try is one round of keyboard-interactive authentication.
func (g *Guard) try(conn ssh.ConnMetadata, p *prompter) (*ssh.Permissions, error) {
	ctx, logins := context.Background(), g.options.Logins
	var verdict error
	challenged := logins == nil || logins.WouldChallenge(ctx, attemptOf(conn))
	if challenged {
		if verdict = g.asker.Ask(ctx, p); isUnfinished(verdict) {
			return nil, fmt.Errorf("sshauth: %w", verdict)
		}
	}
	password, err := g.askPassword(ctx, p)
	if err != nil {
		return nil, fmt.Errorf("sshauth: %w", err)
	}

	// The try counts only now, so that a client which leaves at the prompt costs nothing.
	start := time.Now()
	var counted *login.Try
	if logins != nil && verdict == nil {
		if counted = logins.Begin(ctx, attemptOf(conn)); counted.NeedsChallenge() && !challenged { // others used up the allowance meanwhile
			if verdict = g.asker.Ask(ctx, p); isUnfinished(verdict) {
				return nil, fmt.Errorf("sshauth: %w", verdict)
			}
			start = time.Now()
		}
	}
	if verdict == nil {
		permissions, err := g.options.Password(conn, []byte(password))
		g.pace.record(time.Since(start))
		if err == nil || isPartialSuccess(err) {
			if counted != nil {
				counted.Succeeded(ctx) // SSH has nowhere to keep a device
			}
			return permissions, err
		}
		// Not wrapped: package ssh would show the client a BannerError inside.
		verdict = errors.New("password refused: " + err.Error())
	}
	time.Sleep(time.Until(start.Add(g.pace.delay())))
	return nil, fmt.Errorf("sshauth: %w", verdict)
}

func (g *Guard) askPassword(ctx context.Context, p *prompter) (string, error) {
	ctx, cancel := context.WithTimeoutCause(ctx, g.options.TimeLimit, challenge.ErrExpired)
	defer cancel()
	return p.ask(ctx, g.wording.Text("password")+" ", false)
}

func attemptOf(conn ssh.ConnMetadata) login.Attempt {
	attempt := login.Attempt{User: conn.User()}
	if remote := conn.RemoteAddr(); remote != nil {
		peer, _ := netip.ParseAddrPort(remote.String()) // a pipe or a Unix socket has no address
		attempt.Addr = peer.Addr()
	}
	return attempt
}

// isUnfinished reports a challenge that was broken off, as the client knows already.
func isUnfinished(verdict error) bool {
	return verdict != nil && !errors.Is(verdict, challenge.ErrWrong)
}

// isPartialSuccess looks no deeper than package ssh does.
func isPartialSuccess(err error) bool {
	_, ok := err.(*ssh.PartialSuccessError)
	return ok
}
