package siteverify

import (
	"encoding/json"
	"net/http"

	"github.com/captcha/captcha/challenge"
)

// Success is the reason in the event of a call that passed. Any other has its first error code.
const Success = "success"

// The error codes of the hosted services.
const (
	CodeMissingSecret   = "missing-input-secret"
	CodeInvalidSecret   = "invalid-input-secret"
	CodeMissingResponse = "missing-input-response"
	CodeInvalidResponse = "invalid-input-response"
	CodeSpent           = "timeout-or-duplicate"
	CodeBadRequest      = "bad-request"
	CodeInternal        = "internal-error"

	// hCaptcha alone has these. The first two stand in for CodeSpent.
	CodeExpired     = "expired-input-response"
	CodeAlreadySeen = "already-seen-response"
	CodeOtherSite   = "sitekey-secret-mismatch"
)

// result is the reply to a call.
type result struct {
	Success bool `json:"success"`
	*passInfo
	ErrorCodes []string `json:"error-codes"`
	Messages   []string `json:"messages,omitempty"`

	status int
}

// passInfo says where and when a good token was earned. Its JSON is also a receipt's value.
type passInfo struct {
	ChallengeTS string `json:"challenge_ts"`
	Hostname    string `json:"hostname"`
	Action      string `json:"action"`
	CData       string `json:"cdata,omitempty"`
	// Reference is for a report of how the pass turned out. Only a pass with a price has one.
	Reference string `json:"reference,omitempty"`
	// Score is for reCAPTCHA v3's backends alone: to hCaptcha's, a high one means a bot.
	Score json.Number `json:"score,omitempty"`

	// These two are for the event. A receipt does not keep them.
	kind  string
	price challenge.Price
}

// refusal has status 200, since clients take any other for a broken connection.
func refusal(codes ...string) result {
	return result{ErrorCodes: codes, status: http.StatusOK}
}

func badRequest(status int, message string) result {
	return result{ErrorCodes: []string{CodeBadRequest}, Messages: []string{message}, status: status}
}

func (r result) event() challenge.Event {
	if !r.Success {
		return challenge.Event{Type: challenge.EventSiteverify, Reason: r.ErrorCodes[0]}
	}
	return challenge.Event{
		Type: challenge.EventSiteverify, Reason: Success, Kind: r.kind, Price: r.price,
		Scope: joinScope(r.Hostname, r.Action, r.CData),
	}
}
