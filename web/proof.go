package web

import (
	"encoding/json"
	"errors"
	"io"
	"mime"
	"mime/multipart"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/captcha/captcha/challenge"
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

const (
	urlEncoded = "application/x-www-form-urlencoded"
	// maxFormBytes is net/http's own limit on a form that is held in memory.
	maxFormBytes = 10 << 20
	// These bound what a multipart body can make the search hold.
	maxFieldBytes = 2 << 10
	maxOwnParts   = 16
)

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

func (h *Handler) ownsField(name string) bool {
	suffix, ok := strings.CutPrefix(name, h.options.Field)
	return ok && slices.Contains([]string{"", suffixID, suffixAnswer, suffixKind, suffixUntil}, suffix)
}

func (h *Handler) hasProofInURL(r *http.Request) bool {
	query := r.URL.Query()
	return query.Has(h.options.Field) || query.Has(h.options.Field+suffixID)
}

func errTokenInURL() *problem {
	refused := newProblem(http.StatusForbidden, reasonEmpty,
		"the token is in the URL, where it is not read, since URLs end up in logs: send the form by POST, or the token in the header "+tokenHeader)
	refused.cause, refused.isSetUp = challenge.ErrEmpty, true
	return refused
}

// findProof never looks in the URL, since URLs end up in logs.
func (h *Handler) findProof(r *http.Request, body io.ReadCloser) (proof, error) {
	if token := r.Header.Get(tokenHeader); token != "" {
		return proof{token: token}, nil
	}
	mediaType, parameters, _ := mime.ParseMediaType(r.Header.Get("Content-Type"))
	var fields url.Values
	var err error
	switch {
	case len(r.PostForm) > 0: // an earlier middleware has read the body
		fields = r.PostForm
	case mediaType == urlEncoded:
		fields, err = readForm(http.MaxBytesReader(nil, body, maxFormBytes))
	case mediaType == "multipart/form-data":
		fields, err = h.searchParts(multipart.NewReader(body, parameters["boundary"]))
	case mediaType == "application/json" || strings.HasSuffix(mediaType, "+json"):
		fields, err = h.searchJSON(json.NewDecoder(http.MaxBytesReader(nil, body, maxFormBytes)))
	}
	if spool, ok := errors.AsType[*spoolError](err); ok {
		return proof{}, spool
	} else if err != nil {
		return proof{}, unreadable(err)
	}
	field := h.options.Field
	found := proof{
		token: fields.Get(field), id: fields.Get(field + suffixID), kind: fields.Get(field + suffixKind),
		answer: joinAnswer(fields[field+suffixAnswer]),
	}
	found.until, _ = strconv.ParseInt(fields.Get(field+suffixUntil), 10, 64)
	if mediaType == urlEncoded {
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

func readForm(body io.Reader) (url.Values, error) {
	encoded, err := io.ReadAll(body)
	if err != nil {
		return nil, err
	}
	// Pairs that do not parse are passed over, as by Request.FormValue.
	fields, _ := url.ParseQuery(string(encoded))
	return fields, nil
}

// searchParts stops as soon as it has the proof, so later uploads stream.
func (h *Handler) searchParts(parts *multipart.Reader) (url.Values, error) {
	fields := url.Values{}
	for own := 0; own < maxOwnParts && fields.Get(h.options.Field) == ""; {
		part, err := parts.NextPart()
		if err == io.EOF {
			break
		} else if err != nil {
			return nil, err
		}
		if !h.ownsField(part.FormName()) {
			if fields.Has(h.options.Field + suffixAnswer) {
				break
			}
			continue
		}
		value, err := io.ReadAll(io.LimitReader(part, maxFieldBytes))
		if err != nil {
			return nil, err
		}
		fields.Add(part.FormName(), string(value))
		own++
	}
	return fields, nil
}

// searchJSON looks among the members of a top-level object.
func (h *Handler) searchJSON(decoder *json.Decoder) (url.Values, error) {
	if opening, err := decoder.Token(); err != nil && err != io.EOF {
		return nil, err
	} else if opening != json.Delim('{') {
		return nil, nil
	}
	for decoder.More() {
		name, err := decoder.Token()
		if err != nil {
			return nil, err
		}
		if name == h.options.Field {
			var token string
			err := decoder.Decode(&token)
			return url.Values{h.options.Field: {token}}, err
		}
		if err := decoder.Decode(new(json.RawMessage)); err != nil {
			return nil, err
		}
	}
	return nil, nil
}
