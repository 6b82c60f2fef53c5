package body

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"

	"github.com/captcha/captcha/internal/front/problem"
)

// maxLoginBytes is far above any login form, and is all held in memory.
const maxLoginBytes = memoryBytes

// ReadCredentials takes a name and a password from a form or a JSON object. It
// never looks in the URL, and its errors never quote the body.
func ReadCredentials(r *http.Request, body *Replay, userField, passwordField string) (user, password string, err error) {
	copied := r.WithContext(r.Context()) // the hooks find the form unread
	copied.Body = http.MaxBytesReader(nil, body.Rewind(), maxLoginBytes)
	defer RemoveUploads(copied, r)
	format, _ := FormatOf(r)
	fields := r.PostForm
	switch {
	case len(fields) > 0: // an earlier middleware has read the body
	case format == URLEncoded:
		fields, err = parseForm(copied.Body)
	case format == Multipart:
		err = copied.ParseMultipartForm(maxLoginBytes)
		fields = copied.PostForm
	case format == JSON:
		fields, err = readJSONStrings(copied.Body)
	}
	switch {
	case isTooLarge(err):
		return "", "", unreadable(err)
	case err != nil:
		return "", "", problem.New(http.StatusBadRequest, problem.BadRequest, "the body is not a well-formed form or JSON object")
	case !fields.Has(userField) || !fields.Has(passwordField):
		return "", "", problem.New(http.StatusBadRequest, problem.BadRequest,
			fmt.Sprintf("the body must be a form or a JSON object with the texts %q and %q", userField, passwordField))
	}
	return fields.Get(userField), fields.Get(passwordField), nil
}

func isTooLarge(err error) bool {
	_, tooLarge := errors.AsType[*http.MaxBytesError](err)
	return tooLarge
}

// readJSONStrings returns the members of an object that are strings.
func readJSONStrings(body io.Reader) (url.Values, error) {
	var members map[string]any
	if err := json.NewDecoder(body).Decode(&members); err != nil {
		return nil, err
	}
	fields := url.Values{}
	for name, value := range members {
		if text, ok := value.(string); ok {
			fields.Set(name, text)
		}
	}
	return fields, nil
}
