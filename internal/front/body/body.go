// Package body reads requests' bodies within limits, and leaves them whole for the
// next handler. Its errors are problems that a client may be shown.
package body

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"mime"
	"net/http"
	"net/url"
	"strings"

	"github.com/captcha/captcha/internal/front/problem"
)

// MaxFormBytes is net/http's own limit on a form that is held in memory.
const MaxFormBytes = 10 << 20

// maxJSONBytes is far above any request to the challenge routes.
const maxJSONBytes = 16 << 10

// Format is how a body is encoded.
type Format int

// The formats that can hold fields.
const (
	Other Format = iota
	URLEncoded
	Multipart
	JSON
)

// FormatOf goes by the Content-Type. The boundary is for [Multipart].
func FormatOf(r *http.Request) (format Format, boundary string) {
	switch mediaType, parameters, _ := mime.ParseMediaType(r.Header.Get("Content-Type")); {
	case mediaType == "application/x-www-form-urlencoded":
		return URLEncoded, ""
	case mediaType == "multipart/form-data":
		return Multipart, parameters["boundary"]
	case mediaType == "application/json" || strings.HasSuffix(mediaType, "+json"):
		return JSON, ""
	}
	return Other, ""
}

// ReadJSON fills a struct from a small body of any Content-Type. An empty body is an
// empty object. Unknown members are ignored, so that a newer client can talk to an older server.
func ReadJSON(w http.ResponseWriter, r *http.Request, into any) error {
	if r.Body == nil {
		return nil
	}
	decoder := json.NewDecoder(http.MaxBytesReader(w, r.Body, maxJSONBytes))
	err := decoder.Decode(into)
	if err == nil {
		if _, err = decoder.Token(); err == nil {
			err = errors.New("more follows the object")
		}
	}
	if err == io.EOF {
		return nil
	}
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		member := mismatch.Field[strings.LastIndexByte(mismatch.Field, '.')+1:] // without the name of an embedded struct
		err = fmt.Errorf("%s cannot be a JSON %s", cmp.Or(strings.ToLower(member), "the body"), mismatch.Value)
	}
	return unreadable(err)
}

// ReadForm reads a whole URL-encoded body.
func ReadForm(body *Replay) (url.Values, error) {
	fields, err := parseForm(http.MaxBytesReader(nil, body.Rewind(), MaxFormBytes))
	return fields, unreadable(err)
}

func parseForm(body io.Reader) (url.Values, error) {
	encoded, err := io.ReadAll(body)
	if err != nil {
		return nil, err
	}
	// Pairs that do not parse are passed over, as by Request.FormValue.
	fields, _ := url.ParseQuery(string(encoded))
	return fields, nil
}

// RemoveUploads does for a copy of a request what the server does for the original.
func RemoveUploads(copied, original *http.Request) {
	if copied.MultipartForm != nil && copied.MultipartForm != original.MultipartForm {
		_ = copied.MultipartForm.RemoveAll()
	}
}

// unreadable blames the client for err, unless it is the server's own or nil.
func unreadable(err error) error {
	if err == nil {
		return nil
	}
	if spool, ok := errors.AsType[*spoolError](err); ok {
		return spool
	}
	if tooLarge, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return problem.New(http.StatusRequestEntityTooLarge, problem.TooLong, fmt.Sprintf("the body is over the limit of %d bytes", tooLarge.Limit))
	}
	return problem.New(http.StatusBadRequest, problem.BadRequest, fmt.Sprintf("cannot read the body: %.200v", err))
}
