package web

import (
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/front/body"
	"github.com/captcha/captcha/internal/front/problem"
)

// tokenHeader carries the token of a request that has no field for it.
const tokenHeader = "Captcha-Token"

// The plain form's fields are named [Options.Field] and one of these.
const (
	suffixID     = "-id"
	suffixAnswer = "-answer"
	suffixKind   = "-kind"
	suffixUntil  = "-until"
)

// suffixKept names the field in which the retry page carries a form.
const suffixKept = "-kept"

// proof is what a request offers for a pass: a token, or the plain form's fields.
type proof struct {
	token      string
	id, answer string
	kind       string // of the challenge that the person wants instead
	// until is when the plain form's challenge expires, in Unix seconds. It is the
	// client's word, and decides only how a refusal is explained.
	until int64
	// form is the whole of a URL-encoded body, and nil for any other.
	form url.Values
}

// fieldNames is [Options.Field], from which the plain form's names derive.
type fieldNames string

func (f fieldNames) with(suffix string) string { return string(f) + suffix }

func (f fieldNames) owns(name string) bool {
	suffix, ok := strings.CutPrefix(name, string(f))
	return ok && slices.Contains([]string{"", suffixID, suffixAnswer, suffixKind, suffixUntil}, suffix)
}

func (f fieldNames) areInURL(r *http.Request) bool {
	query := r.URL.Query()
	return query.Has(string(f)) || query.Has(f.with(suffixID))
}

func errTokenInURL() *problem.Problem {
	refused := problem.New(http.StatusForbidden, problem.Empty,
		"the token is in the URL, where it is not read, since URLs end up in logs: send the form by POST, or the token in the header "+tokenHeader)
	refused.Cause, refused.IsSetUp = challenge.ErrEmpty, true
	return refused
}

// findProof never looks in the URL, since URLs end up in logs.
func (f fieldNames) findProof(r *http.Request, replay *body.Replay) (proof, error) {
	if token := r.Header.Get(tokenHeader); token != "" {
		return proof{token: token}, nil
	}
	fields, err := body.Search{Field: string(f), Wants: f.owns, Last: f.with(suffixAnswer)}.Find(r, replay)
	if err != nil {
		return proof{}, err
	}
	found := proof{
		token: fields.Get(string(f)), id: fields.Get(f.with(suffixID)), kind: fields.Get(f.with(suffixKind)),
		answer: joinAnswer(fields[f.with(suffixAnswer)]),
	}
	found.until, _ = strconv.ParseInt(fields.Get(f.with(suffixUntil)), 10, 64)
	if format, _ := body.FormatOf(r); format == body.URLEncoded {
		found.form = fields
	}
	return found, nil
}

// joinAnswer makes one response of a grid's menus. With a gap it is empty, so
// that a slip costs no attempt.
func joinAnswer(parts []string) string {
	if len(parts) == 0 || slices.Contains(parts, "") {
		return ""
	}
	return strings.TrimSpace(parts[0] + " " + strings.Join(parts[1:], ""))
}
