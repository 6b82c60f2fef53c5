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
	"strings"
)

const maxBodyBytes = 16 << 10

// params leaves out remoteip and the like: unknown parameters are ignored.
type params struct {
	Secret         string `json:"secret"`
	Response       string `json:"response"`
	SiteKey        string `json:"sitekey"`
	IdempotencyKey string `json:"idempotency_key"`

	isJSON bool
}

// readParams takes each parameter from the body, or else from the query:
// many clients POST with everything in the URL.
func readParams(w http.ResponseWriter, r *http.Request) (params, error) {
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxBodyBytes))
	if err != nil {
		return params{}, fmt.Errorf("cannot read the body: %w", err)
	}
	inBody, bodyErr := parseBody(r.Header.Get("Content-Type"), body)
	inQuery, queryErr := parseForm(r.URL.RawQuery)
	if inBody.Secret != "" && inQuery.Secret != "" && inBody.Secret != inQuery.Secret {
		return params{}, errors.New("the query and the body have different secrets")
	}
	return params{
		Secret:   strings.TrimSpace(cmp.Or(inBody.Secret, inQuery.Secret)),
		Response: strings.TrimSpace(cmp.Or(inBody.Response, inQuery.Response)),
		SiteKey:  strings.TrimSpace(cmp.Or(inBody.SiteKey, inQuery.SiteKey)),
		// Not from the query: where a backend pastes the token into one unescaped,
		// a visitor could add a key and pass again and again.
		IdempotencyKey: strings.TrimSpace(inBody.IdempotencyKey),
		isJSON:         inBody.isJSON,
	}, cmp.Or(bodyErr, queryErr)
}

// parseBody trusts the body over its Content-Type: clients often send JSON as a form or as plain text.
func parseBody(contentType string, body []byte) (request params, err error) {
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
		return paramsOf(form.Value)
	case mediaType == "application/json", trimmed[0] == '{':
		if json.Unmarshal(trimmed, &request) != nil {
			return params{}, errors.New("the body is not a JSON object whose parameters are strings")
		}
		request.isJSON = true
		return request, nil
	default:
		return parseForm(string(trimmed))
	}
}

func parseForm(encoded string) (params, error) {
	values, err := url.ParseQuery(encoded)
	if err != nil {
		return params{}, errors.New("the form or query is not URL-encoded")
	}
	return paramsOf(values)
}

// paramsOf refuses a repeated parameter. Where a backend pastes the token into a query
// unescaped, a visitor could add another site's secret with it.
func paramsOf(values url.Values) (params, error) {
	for _, name := range [...]string{"secret", "response", "idempotency_key"} {
		if len(values[name]) > 1 {
			return params{}, errors.New(name + " is given twice")
		}
	}
	return params{
		Secret: values.Get("secret"), Response: values.Get("response"),
		SiteKey: values.Get("sitekey"), IdempotencyKey: values.Get("idempotency_key"),
	}, nil
}
