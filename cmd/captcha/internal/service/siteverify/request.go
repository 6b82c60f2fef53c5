package siteverify

import (
	"cmp"
	"net/http"
	"net/url"
	"strings"
)

// params leaves out remoteip and the like: unknown parameters are ignored.
type params struct {
	Secret         string `json:"secret"`
	Response       string `json:"response"`
	SiteKey        string `json:"sitekey"`
	IdempotencyKey string `json:"idempotency_key"`

	isJSON bool
}

// readParams takes each parameter from the body, or else from the query.
func readParams(w http.ResponseWriter, r *http.Request) (params, error) {
	sent, err := readSent(w, r, paramsOf)
	inBody, inQuery := sent.inBody, sent.inQuery
	if differ(inBody.Secret, inQuery.Secret) {
		return params{}, errTwoSecrets
	}
	return params{
		Secret:   strings.TrimSpace(cmp.Or(inBody.Secret, inQuery.Secret)),
		Response: strings.TrimSpace(cmp.Or(inBody.Response, inQuery.Response)),
		SiteKey:  strings.TrimSpace(cmp.Or(inBody.SiteKey, inQuery.SiteKey)),
		// Not from the query: where a backend pastes the token into one unescaped,
		// a visitor could add a key and pass again and again.
		IdempotencyKey: strings.TrimSpace(inBody.IdempotencyKey),
		isJSON:         sent.isJSON,
	}, err
}

func paramsOf(values url.Values) (params, error) {
	if err := refuseRepeats(values, "secret", "response", "idempotency_key"); err != nil {
		return params{}, err
	}
	return params{
		Secret: values.Get("secret"), Response: values.Get("response"),
		SiteKey: values.Get("sitekey"), IdempotencyKey: values.Get("idempotency_key"),
	}, nil
}
