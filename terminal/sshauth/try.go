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

// The reasons of [challenge.EventLogin].
const (
	reasonSuccess       = "success"
	reasonWrongPassword = "wrong_password"
	reasonChallenged    = "challenged"
)

// try is one round of keyboard-interactive authentication.
func (g *Guard) try(conn ssh.ConnMetadata, p *prompter) (*ssh.Permissions, error) {
	ctx, logins := context.Background(), g.options.Logins
	var verdict error
	challenged := logins == nil || g.wouldChallenge(conn)
	if challenged {
		if verdict = g.asker.Ask(ctx, p); isUnfinished(verdict) {
			g.emit(reasonChallenged, challenged)
			return nil, fmt.Errorf("sshauth: %w", verdict)
		}
	}
	password, err := g.askPassword(ctx, p)
	if err != nil {
		if verdict != nil {
			g.emit(reasonChallenged, challenged)
		}
		return nil, fmt.Errorf("sshauth: %w", err)
	}

	// The try counts only now, so that a client which leaves at the prompt costs nothing.
	start := time.Now()
	var counted *login.Try
	if logins != nil && verdict == nil {
		if counted = g.begin(conn); counted.NeedsChallenge() && !challenged { // others used up the allowance meanwhile
			challenged = true
			if verdict = g.asker.Ask(ctx, p); isUnfinished(verdict) {
				g.emit(reasonChallenged, challenged)
				return nil, fmt.Errorf("sshauth: %w", verdict)
			}
			start = time.Now()
		}
	}
	reason := reasonChallenged
	if verdict == nil {
		permissions, err := g.options.Password(conn, []byte(password))
		g.pace.record(time.Since(start))
		if err == nil || isPartialSuccess(err) {
			if counted != nil {
				g.succeed(counted)
			}
			g.emit(reasonSuccess, challenged)
			return permissions, err
		}
		// Not wrapped: package ssh would show the client a BannerError inside.
		verdict, reason = errors.New("password refused: "+err.Error()), reasonWrongPassword
	}
	g.emit(reason, challenged) // within the delay, which hides the hook's time
	time.Sleep(time.Until(start.Add(g.pace.delay())))
	return nil, fmt.Errorf("sshauth: %w", verdict)
}

func (g *Guard) emit(reason string, challenged bool) {
	if g.options.Events == nil {
		return
	}
	event := challenge.Event{Type: challenge.EventLogin, Reason: reason}
	if challenged {
		event.Kind = g.options.Kind.Name()
	}
	g.options.Events(event)
}

// storeContext gives a call to Logins a deadline. Package ssh has no context to pass
// on, and a store that hangs would otherwise hold the connection for ever.
func (g *Guard) storeContext() (context.Context, context.CancelFunc) {
	return context.WithTimeout(context.Background(), g.options.TimeLimit)
}

func (g *Guard) wouldChallenge(conn ssh.ConnMetadata) bool {
	ctx, cancel := g.storeContext()
	defer cancel()
	return g.options.Logins.WouldChallenge(ctx, attemptOf(conn))
}

func (g *Guard) begin(conn ssh.ConnMetadata) *login.Try {
	ctx, cancel := g.storeContext()
	defer cancel()
	return g.options.Logins.Begin(ctx, attemptOf(conn))
}

func (g *Guard) succeed(try *login.Try) {
	ctx, cancel := g.storeContext()
	defer cancel()
	try.Succeeded(ctx) // SSH has nowhere to keep a device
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
