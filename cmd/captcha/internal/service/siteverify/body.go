package siteverify

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"mime"
	"mime/multipart"
	"net/http"
	"net/url"
)

const (
	maxBodyBytes = 16 << 10
	bodyTooLarge = "the body is over the limit of 16384 bytes"
)

var errTwoSecrets = errors.New("the query and the body have different secrets")

// sent is what a backend sent. P is a struct of a route's parameters, with their JSON names.
type sent[P any] struct {
	inBody, inQuery P
	isJSON          bool
}

// readSent reads the body and the query: many clients POST with everything in the URL.
func readSent[P any](w http.ResponseWriter, r *http.Request, fromForm func(url.Values) (P, error)) (s sent[P], err error) {
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxBodyBytes))
	if err != nil {
		return s, fmt.Errorf("cannot read the body: %w", err)
	}
	var bodyErr, queryErr error
	s.inBody, s.isJSON, bodyErr = parseBody(r.Header.Get("Content-Type"), body, fromForm)
	s.inQuery, queryErr = parseForm(r.URL.RawQuery, fromForm)
	return s, cmp.Or(bodyErr, queryErr)
}

// parseBody trusts the body over its Content-Type: clients often send JSON as a form or as plain text.
func parseBody[P any](contentType string, body []byte, fromForm func(url.Values) (P, error)) (request P, isJSON bool, err error) {
	mediaType, parameters, _ := mime.ParseMediaType(contentType)
	trimmed := bytes.TrimSpace(bytes.TrimPrefix(body, []byte("\ufeff")))
	switch {
	case len(trimmed) == 0:
	case mediaType == "multipart/form-data":
		// Nothing goes to disk, since the whole body is within the memory allowed.
		form, formErr := multipart.NewReader(bytes.NewReader(body), parameters["boundary"]).ReadForm(maxBodyBytes)
		if formErr != nil {
			return request, false, errors.New("the body is not a multipart form")
		}
		request, err = fromForm(form.Value)
	case mediaType == "application/json", trimmed[0] == '{':
		if json.Unmarshal(trimmed, &request) != nil {
			return *new(P), false, errors.New("the body is not a JSON object whose parameters are strings")
		}
		isJSON = true
	default:
		request, err = parseForm(string(trimmed), fromForm)
	}
	return request, isJSON, err
}

func parseForm[P any](encoded string, fromForm func(url.Values) (P, error)) (P, error) {
	values, err := url.ParseQuery(encoded)
	if err != nil {
		return *new(P), errors.New("the form or query is not URL-encoded")
	}
	return fromForm(values)
}

// refuseRepeats guards a backend that pastes a visitor's token into a query unescaped,
// where the visitor could add another site's secret with it.
func refuseRepeats(values url.Values, names ...string) error {
	for _, name := range names {
		if len(values[name]) > 1 {
			return errors.New(name + " is given twice")
		}
	}
	return nil
}

func differ(a, b string) bool { return a != "" && b != "" && a != b }
