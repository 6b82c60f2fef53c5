package service

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"time"

	"github.com/captcha/captcha/challenge"
)

const (
	siteverifyPath = "/siteverify"
	hcaptchaPath   = "/api/siteverify"
	recaptchaPath  = "/recaptcha/api/siteverify"
	turnstilePath  = "/turnstile/v0/siteverify"

	hcaptchaField = "h-captcha-response"
)

// dialect is the hosted service whose ways a reply follows.
type dialect int

const (
	turnstile dialect = iota // and our own
	recaptcha
	hcaptcha
)

// The error codes of the hosted services.
const (
	codeMissingSecret   = "missing-input-secret"
	codeInvalidSecret   = "invalid-input-secret"
	codeMissingResponse = "missing-input-response"
	codeInvalidResponse = "invalid-input-response"
	codeSpent           = "timeout-or-duplicate"
	codeBadRequest      = "bad-request"
	codeInternal        = "internal-error"

	// hCaptcha alone has these. The first two stand in for codeSpent.
	codeExpired     = "expired-input-response"
	codeAlreadySeen = "already-seen-response"
	codeOtherSite   = "sitekey-secret-mismatch"
)

type verifyReply struct {
	Success bool `json:"success"`
	*earned
	ErrorCodes []string `json:"error-codes"`
	Messages   []string `json:"messages,omitempty"`

	status int
}

// earned says where and when a good token was earned.
type earned struct {
	ChallengeTS string `json:"challenge_ts"`
	Hostname    string `json:"hostname"`
	Action      string `json:"action"`
	CData       string `json:"cdata,omitempty"`
	// Score is for reCAPTCHA v3's backends alone: to hCaptcha's, a high one means a bot.
	Score json.Number `json:"score,omitempty"`
}

// refusal has status 200, since clients take any other for a broken connection.
func refusal(codes ...string) verifyReply {
	return verifyReply{ErrorCodes: codes, status: http.StatusOK}
}

func badRequest(status int, message string) verifyReply {
	return verifyReply{ErrorCodes: []string{codeBadRequest}, Messages: []string{message}, status: status}
}

func (s *Service) serveSiteverify(w http.ResponseWriter, r *http.Request) {
	request, err := readVerifyRequest(w, r)
	site := s.bySecret[secretDigest(request.Secret)]
	dialect, named := dialectOf(r.URL.Path, site, request), s.byKey[request.SiteKey]
	var reply verifyReply
	switch {
	case r.Method != http.MethodGet && r.Method != http.MethodPost: // HEAD would spend a token unseen
		w.Header().Set("Allow", "GET, POST")
		reply = badRequest(http.StatusMethodNotAllowed, "this route takes GET or POST")
	case errors.As(err, new(*http.MaxBytesError)):
		reply = badRequest(http.StatusRequestEntityTooLarge, fmt.Sprintf("the body is over the limit of %d bytes", maxBodyBytes))
	case err != nil:
		reply = badRequest(http.StatusBadRequest, err.Error())
	case request.Secret == "" && request.Response == "":
		reply = refusal(codeMissingSecret, codeMissingResponse)
	case request.Secret == "":
		reply = refusal(codeMissingSecret)
	case site == nil:
		reply = refusal(codeInvalidSecret)
	case dialect == hcaptcha && named != nil && named != site: // a key that names no site is left over from hCaptcha
		reply = refusal(codeOtherSite)
	default:
		reply = s.redeem(r.Context(), site, request, dialect)
	}
	if reply.Success && dialect == recaptcha {
		reply.Score = "1.0"
	}
	s.metrics.countVerdict(site, reply)
	writeJSON(w, reply.status, "application/json", reply)
}

// dialectOf says whose backend is asking. hCaptcha's path is also our own, so there
// it takes a sign: a form, as hCaptcha wants, with a sitekey or for a site with its field.
func dialectOf(path string, site *site, request verifyRequest) dialect {
	switch {
	case path == recaptchaPath:
		return recaptcha
	case path == hcaptchaPath,
		path == siteverifyPath && !request.isJSON && (request.SiteKey != "" || site != nil && site.Field == hcaptchaField):
		return hcaptcha
	}
	return turnstile
}

func (s *Service) redeem(ctx context.Context, site *site, request verifyRequest, dialect dialect) verifyReply {
	var pass *earned
	var err error
	if dialect == turnstile && request.IdempotencyKey != "" {
		pass, err = s.spendOnce(ctx, site, request)
	} else {
		pass, err = site.spend(ctx, request.Response, func() error { return nil })
	}
	switch {
	case err == nil:
		return verifyReply{Success: true, earned: pass, ErrorCodes: []string{}, status: http.StatusOK}
	case errors.Is(err, challenge.ErrStore):
		s.reportFault(ctx, err)
		return verifyReply{ErrorCodes: []string{codeInternal}, status: http.StatusServiceUnavailable}
	case errors.Is(err, challenge.ErrEmpty):
		return refusal(codeMissingResponse)
	case dialect == hcaptcha && errors.Is(err, challenge.ErrExpired):
		return refusal(codeExpired)
	case dialect == hcaptcha && isSpent(err):
		return refusal(codeAlreadySeen)
	case errors.Is(err, challenge.ErrExpired), isSpent(err):
		return refusal(codeSpent)
	default:
		return refusal(codeInvalidResponse)
	}
}

// spend redeems a token, whatever its scope. If the token is live, it calls before first.
func (s *site) spend(ctx context.Context, response string, before func() error) (*earned, error) {
	token, data := response, ""
	if first, rest, _ := strings.Cut(response, "."); first != "" && rest != "" {
		token, data = first, rest
	}
	scope, err := s.manager.TokenScope(ctx, token)
	if err != nil {
		return nil, err
	}
	hostname, action, ok := splitScope(scope, data)
	if !ok {
		return nil, challenge.ErrScope
	}
	if err := before(); err != nil {
		return nil, err
	}
	pass, err := s.manager.Redeem(ctx, scope, token)
	if err != nil {
		return nil, err
	}
	return &earned{ChallengeTS: pass.SolvedAt.Format(time.RFC3339), Hostname: hostname, Action: action, CData: data}, nil
}

// isSpent reports a token that has the site's form and is not in the store.
func isSpent(err error) bool {
	return errors.Is(err, challenge.ErrNotFound) && !errors.Is(err, challenge.ErrMalformed)
}
