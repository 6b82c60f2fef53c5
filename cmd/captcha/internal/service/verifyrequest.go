package service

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

// verifyRequest leaves out remoteip and the like: they are taken and not used.
type verifyRequest struct {
	Secret         string `json:"secret"`
	Response       string `json:"response"`
	SiteKey        string `json:"sitekey"`
	IdempotencyKey string `json:"idempotency_key"`

	isJSON bool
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
		SiteKey:  strings.TrimSpace(cmp.Or(inBody.SiteKey, inQuery.SiteKey)),
		// Not from the query: where a backend pastes the token into one unescaped,
		// a visitor could add a key and pass again and again.
		IdempotencyKey: strings.TrimSpace(inBody.IdempotencyKey),
		isJSON:         inBody.isJSON,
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
			return verifyRequest{}, errors.New("the body is not a JSON object whose parameters are strings")
		}
		request.isJSON = true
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
	for _, name := range [...]string{"secret", "response", "idempotency_key"} {
		if len(values[name]) > 1 {
			return verifyRequest{}, errors.New(name + " is given twice")
		}
	}
	return verifyRequest{
		Secret: values.Get("secret"), Response: values.Get("response"),
		SiteKey: values.Get("sitekey"), IdempotencyKey: values.Get("idempotency_key"),
	}, nil
}
