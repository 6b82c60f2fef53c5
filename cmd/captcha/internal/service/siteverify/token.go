package siteverify

import (
	"context"
	"errors"
	"strings"
	"time"

	"github.com/captcha/captcha/challenge"
)

// liveToken is a token that the store held a moment ago.
type liveToken struct {
	manager      *challenge.Manager
	token, scope string
	info         passInfo
}

// lookUp finds a response's token, whatever its scope, and checks its cdata. It spends nothing.
func lookUp(ctx context.Context, manager *challenge.Manager, response string) (liveToken, error) {
	token, data := response, ""
	if first, rest, _ := strings.Cut(response, "."); first != "" && rest != "" {
		token, data = first, rest
	}
	scope, err := manager.TokenScope(ctx, token)
	if err != nil {
		return liveToken{}, err
	}
	hostname, action, ok := splitScope(scope, data)
	if !ok {
		return liveToken{}, challenge.ErrScope
	}
	return liveToken{manager, token, scope, passInfo{Hostname: hostname, Action: action, CData: data}}, nil
}

// redeem spends one use of the token.
func (t liveToken) redeem(ctx context.Context) (*passInfo, error) {
	pass, err := t.manager.Redeem(ctx, t.scope, t.token)
	if err != nil {
		return nil, err
	}
	info := t.info
	info.ChallengeTS, info.kind, info.price = pass.SolvedAt.Format(time.RFC3339), pass.Kind, pass.Price
	info.Reference = pass.Reference
	return &info, nil
}

// isSpent reports a token that has the site's form and is not in the store.
func isSpent(err error) bool {
	return errors.Is(err, challenge.ErrNotFound) && !errors.Is(err, challenge.ErrMalformed)
}
