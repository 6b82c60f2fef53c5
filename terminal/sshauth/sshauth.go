// Package sshauth guards the password logins of a golang.org/x/crypto/ssh
// server with a CAPTCHA. It uses keyboard-interactive authentication (RFC 4256),
// so clients need no change, and it leaves public-key logins alone.
//
// A try shows the screens of a new challenge, asks for the password without
// echo, and is decided only then. Every refusal looks the same and takes the
// same time, and the password is checked only once the challenge is solved.
// No account is ever locked. With [Options.Logins], a try shows the screens only
// when its machine has no failures to spare.
//
// Call [Guard.NewServerConn] in place of [ssh.NewServerConn]:
//
//	guard, err := sshauth.New(&sshauth.Options{Kind: kind, Password: checkPassword})
//	server, channels, requests, err := guard.NewServerConn(conn, config)
package sshauth

import (
	"errors"
	"fmt"
	"io"
	"net"
	"time"

	"golang.org/x/crypto/ssh"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/lang"
	"github.com/captcha/captcha/internal/option"
	"github.com/captcha/captcha/login"
	"github.com/captcha/captcha/terminal"
)

// Options configure a [Guard]. Kind and Password are required; each other zero
// field means the default.
type Options struct {
	// Kind makes the challenges, as in [terminal.Options].
	Kind challenge.Kind
	// Password checks a user's password, as [ssh.ServerConfig.PasswordCallback]
	// would. The client learns nothing of its error, unless that is an
	// [ssh.PartialSuccessError].
	Password func(conn ssh.ConnMetadata, password []byte) (*ssh.Permissions, error)
	// Logins, if not nil, says which tries need no challenge, such as those from an
	// address that has logged in as the user before. Default: every try needs one.
	Logins *login.Guard
	// TimeLimit is the time for the screens, and again for the password. A
	// client that takes longer is dropped. It also limits each wait for the store of
	// Logins. 1 ms to 24 hours; default 2 minutes.
	TimeLimit time.Duration
	// Attempts is the number of tries on one connection, 1 to 100. Default 3.
	Attempts int
	// RefusalDelay is the time from the password to any refusal, 1 ms to 1
	// minute. Default 1 second. Set it above the time that Password takes: when
	// Password is slower, all refusals slow down to match for the next hour.
	RefusalDelay time.Duration
	// Language is the BCP 47 tag of the wording. Default: English, and for the
	// instruction the kind's own.
	Language string
	// Messages override or add wording. The keys are "password" and "refused".
	Messages challenge.Messages
	// Events, if not nil, gets a [challenge.EventLogin] for each try, but for one whose
	// client leaves at the password prompt with no challenge failed. Its Kind is set if
	// the try had a challenge. It must be quick and safe for concurrent use. To join
	// a manager's stream, give [challenge.Manager.Emit].
	Events func(challenge.Event)
	// Seed is as in [terminal.Options]: for tests only.
	Seed func() challenge.Seed
}

// Guard authenticates clients. It is safe for concurrent use.
type Guard struct {
	options Options
	asker   *terminal.Asker
	wording *lang.Language
	pace    pace
}

// New checks the options and names the field at fault.
func New(options *Options) (*Guard, error) {
	var o Options
	if options != nil {
		o = *options
	}
	check := option.NewChecker("sshauth")
	if o.Password == nil {
		check.Failf("Password", "a function that checks passwords is needed")
	}
	check.Duration("TimeLimit", &o.TimeLimit, 2*time.Minute, time.Millisecond, 24*time.Hour)
	check.Int("Attempts", &o.Attempts, 3, 1, 100)
	check.Duration("RefusalDelay", &o.RefusalDelay, time.Second, time.Millisecond, time.Minute)
	wording := lang.New(check, messages(), o.Language, o.Messages).Pick("")
	if err := check.Err(); err != nil {
		return nil, err
	}
	asker, err := terminal.New(&terminal.Options{Kind: o.Kind, TimeLimit: o.TimeLimit, Language: o.Language, Seed: o.Seed})
	if err != nil {
		return nil, fmt.Errorf("sshauth: %w", err)
	}
	return &Guard{options: o, asker: asker, wording: wording, pace: pace{step: o.RefusalDelay}}, nil
}

// NewServerConn is [ssh.NewServerConn] with the guard as the keyboard-interactive
// callback. It closes conn when the client asks for a try too many, is silent, or
// begins no try within the time limit. It does not change config, and refuses one
// that has another way to take a password, since guessers would use that. For the
// same reason it turns a NoClientAuthCallback's partial success into a refusal if a
// password or keyboard-interactive callback would follow.
func (g *Guard) NewServerConn(conn net.Conn, config *ssh.ServerConfig) (*ssh.ServerConn, <-chan ssh.NewChannel, <-chan *ssh.Request, error) {
	if config == nil || config.PasswordCallback != nil || config.KeyboardInteractiveCallback != nil {
		_ = conn.Close()
		return nil, nil, nil, errors.New("sshauth: need a ServerConfig with no PasswordCallback and no KeyboardInteractiveCallback; check passwords in Options.Password")
	}
	idle := time.AfterFunc(g.options.TimeLimit, func() { _ = conn.Close() })
	defer idle.Stop()

	tries := 0
	guarded := *config
	if config.NoClientAuthCallback != nil {
		guarded.NoClientAuthCallback = func(meta ssh.ConnMetadata) (*ssh.Permissions, error) {
			permissions, err := config.NoClientAuthCallback(meta)
			// The client has proved nothing yet, so what follows is a first factor.
			if partial, ok := err.(*ssh.PartialSuccessError); ok && (partial.Next.PasswordCallback != nil || partial.Next.KeyboardInteractiveCallback != nil) {
				return nil, errors.New("sshauth: NoClientAuthCallback leads to a password with no challenge; check passwords in Options.Password")
			}
			return permissions, err
		}
	}
	guarded.KeyboardInteractiveCallback = func(meta ssh.ConnMetadata, client ssh.KeyboardInteractiveChallenge) (*ssh.Permissions, error) {
		if tries++; tries > g.options.Attempts {
			_ = conn.Close()
			return nil, challenge.ErrTooManyAttempts
		}
		idle.Stop()
		defer idle.Reset(g.options.TimeLimit)
		p := &prompter{client: client, conn: conn}
		if tries > 1 {
			p.notice = g.wording.Text("refused")
		}
		return g.try(meta, p)
	}
	return ssh.NewServerConn(conn, &guarded)
}

// KeyboardInteractive is the bare [ssh.ServerConfig.KeyboardInteractiveCallback],
// for servers that do not call [ssh.NewServerConn] themselves. It drops a client
// that falls silent during a try. The rest is up to the server: leave
// PasswordCallback nil, limit tries by MaxAuthTries, and limit the handshake's time.
//
// The error is for the server's log; the client is not told. If the challenge
// failed, it wraps the error of [terminal.Asker.Ask].
func (g *Guard) KeyboardInteractive(conn ssh.ConnMetadata, client ssh.KeyboardInteractiveChallenge) (*ssh.Permissions, error) {
	closer, _ := conn.(io.Closer) // package ssh passes the connection itself
	return g.try(conn, &prompter{client: client, conn: closer})
}
