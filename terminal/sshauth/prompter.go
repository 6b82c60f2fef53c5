package sshauth

import (
	"context"
	"errors"
	"io"
	"strings"

	"golang.org/x/crypto/ssh"

	"github.com/captcha/captcha/terminal/internal/plaintext"
)

// prompter asks over keyboard-interactive, one question a round.
type prompter struct {
	client ssh.KeyboardInteractiveChallenge
	conn   io.Closer
	notice string // shown once, under the next screen, where it cannot scroll away
}

// Prompt implements terminal.Prompter.
func (p *prompter) Prompt(ctx context.Context, page string) (string, error) {
	if p.notice != "" {
		question := strings.LastIndexByte(page, '\n') + 1
		page = page[:question] + p.notice + "\n" + page[question:]
		p.notice = ""
	}
	return p.ask(ctx, page, true)
}

// ask puts all text in the question: OpenSSH cuts the instruction field at
// about 1 KB, and hides it under -q.
func (p *prompter) ask(ctx context.Context, question string, echo bool) (string, error) {
	if p.conn != nil {
		// Closing is the only way to end the wait for a reply.
		defer context.AfterFunc(ctx, func() { _ = p.conn.Close() })()
	}
	replies, err := p.client("", "", []string{plaintext.Clean(question)}, []bool{echo})
	switch {
	case ctx.Err() != nil:
		return "", context.Cause(ctx)
	case err != nil:
		return "", err
	case len(replies) != 1:
		return "", errors.New("the client did not give one reply to one question")
	}
	return replies[0], nil
}
