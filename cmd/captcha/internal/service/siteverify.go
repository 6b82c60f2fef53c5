package service

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"mime"
	"mime/multipart"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/captcha/captcha/challenge"
)

const (
	maxBodyBytes  = 16 << 10
	recaptchaPath = "/recaptcha/api/siteverify"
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
)

// verifyRequest leaves out remoteip, sitekey and the like: they are taken and not used.
type verifyRequest struct {
	Secret   string `json:"secret"`
	Response string `json:"response"`
}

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
	var reply verifyReply
	switch {
	case r.Method != http.MethodGet && r.Method != http.MethodPost: // HEAD would spend a token unseen
		w.Header().Set("Allow", "GET, POST")
		reply = badRequest(http.StatusMethodNotAllowed, "this route takes GET or POST")
	case errors.As(err, new(*http.MaxBytesError)):
		reply = badRequest(http.StatusRequestEntityTooLarge, fmt.Sprintf("the body is over the limit of %d bytes", maxBodyBytes))
	case err != nil:
		reply = badRequest(http.StatusBadRequest, err.Error())
	case request == verifyRequest{}:
		reply = refusal(codeMissingSecret, codeMissingResponse)
	case request.Secret == "":
		reply = refusal(codeMissingSecret)
	case site == nil:
		reply = refusal(codeInvalidSecret)
	default:
		reply = s.redeem(r.Context(), site, request.Response)
	}
	if reply.Success && r.URL.Path == recaptchaPath {
		reply.Score = "1.0"
	}
	s.metrics.countVerdict(site, reply)
	writeJSON(w, reply.status, "application/json", reply)
}

func (s *Service) redeem(ctx context.Context, site *site, token string) verifyReply {
	var pass challenge.Pass
	scope, err := site.manager.TokenScope(ctx, token)
	if err == nil {
		pass, err = site.manager.Redeem(ctx, scope, token)
	}
	switch {
	case err == nil:
		hostname, action := splitScope(pass.Scope)
		return verifyReply{
			Success: true, ErrorCodes: []string{}, status: http.StatusOK,
			earned: &earned{ChallengeTS: pass.SolvedAt.Format(time.RFC3339), Hostname: hostname, Action: action},
		}
	case errors.Is(err, challenge.ErrStore):
		s.reportFault(ctx, err)
		return verifyReply{ErrorCodes: []string{codeInternal}, status: http.StatusServiceUnavailable}
	case errors.Is(err, challenge.ErrEmpty):
		return refusal(codeMissingResponse)
	case errors.Is(err, challenge.ErrExpired), errors.Is(err, challenge.ErrNotFound) && !errors.Is(err, challenge.ErrMalformed):
		return refusal(codeSpent)
	default:
		return refusal(codeInvalidResponse)
	}
}

// readVerifyRequest takes each parameter from the body, or else from the query:
// many clients POST with everything in the URL.
func readVerifyRequest(w http.ResponseWriter, r *http.Request) (verifyRequest, error) {
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxBodyBytes))
	if err != nil {
		return verifyRequest{}, fmt.Errorf("cannot read the body: %w", err)
	}
	inBody, bodyErr := parseVerifyBody(r.Header.Get("Content-Type"), body)
	inQuery, queryErr := parseVerifyForm(r.URL.RawQuery)
	if inBody.Secret != "" && inQuery.Secret != "" && inBody.Secret != inQuery.Secret {
		return verifyRequest{}, errors.New("the query and the body have different secrets")
	}
	return verifyRequest{
		Secret:   strings.TrimSpace(cmp.Or(inBody.Secret, inQuery.Secret)),
		Response: strings.TrimSpace(cmp.Or(inBody.Response, inQuery.Response)),
	}, cmp.Or(bodyErr, queryErr)
}

// parseVerifyBody trusts the body over its label: clients often send JSON as a form or as plain text.
func parseVerifyBody(contentType string, body []byte) (request verifyRequest, err error) {
	mediaType, parameters, _ := mime.ParseMediaType(contentType)
	trimmed := bytes.TrimSpace(bytes.TrimPrefix(body, []byte("\ufeff")))
	switch {
	case len(trimmed) == 0:
		return request, nil
	case mediaType == "multipart/form-data":
		// Nothing goes to disk, since the whole body is within the memory allowed.
		form, err := multipart.NewReader(bytes.NewReader(body), parameters["boundary"]).ReadForm(maxBodyBytes)
		if err != nil {
			return request, errors.New("the body is not a multipart form")
		}
		return verifyRequestOf(form.Value)
	case mediaType == "application/json", trimmed[0] == '{':
		if json.Unmarshal(trimmed, &request) != nil {
			return verifyRequest{}, errors.New("the body is not a JSON object whose secret and response are strings")
		}
		return request, nil
	default:
		return parseVerifyForm(string(trimmed))
	}
}

func parseVerifyForm(encoded string) (verifyRequest, error) {
	values, err := url.ParseQuery(encoded)
	if err != nil {
		return verifyRequest{}, errors.New("the form or query is not URL-encoded")
	}
	return verifyRequestOf(values)
}

// verifyRequestOf refuses repeats. Where a backend pastes the token into a query
// unescaped, a visitor could add another site's secret with it.
func verifyRequestOf(values url.Values) (verifyRequest, error) {
	if len(values["secret"]) > 1 || len(values["response"]) > 1 {
		return verifyRequest{}, errors.New("secret or response is given twice")
	}
	return verifyRequest{Secret: values.Get("secret"), Response: values.Get("response")}, nil
}
