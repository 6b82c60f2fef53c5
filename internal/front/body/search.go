package body

import (
	"encoding/json"
	"io"
	"mime/multipart"
	"net/http"
	"net/url"
)

// These bound what a multipart body can make a search hold.
const (
	maxFieldBytes  = 2 << 10
	maxWantedParts = 16
)

// Search says which fields to find in a body. It ends as early as it can, so that
// uploads which follow the fields stream.
type Search struct {
	// Field ends the search once it has a value. In JSON, it is the only one that is sought.
	Field string
	// Wants picks the parts of a multipart body to keep.
	Wants func(name string) bool
	// Last ends the search of a multipart body at the first unwanted part after it.
	Last string
}

// Find returns the fields that were sought. Of a URL-encoded form it returns them all.
func (s Search) Find(r *http.Request, body *Replay) (fields url.Values, err error) {
	switch format, boundary := FormatOf(r); {
	case len(r.PostForm) > 0: // an earlier middleware has read the body
		return r.PostForm, nil
	case format == URLEncoded:
		return ReadForm(body)
	case format == Multipart:
		fields, err = s.inParts(multipart.NewReader(body.Rewind(), boundary))
	case format == JSON:
		fields, err = s.inJSON(json.NewDecoder(http.MaxBytesReader(nil, body.Rewind(), MaxFormBytes)))
	}
	return fields, unreadable(err)
}

func (s Search) inParts(parts *multipart.Reader) (url.Values, error) {
	fields := url.Values{}
	for kept := 0; kept < maxWantedParts && fields.Get(s.Field) == ""; {
		part, err := parts.NextPart()
		if err == io.EOF {
			break
		} else if err != nil {
			return nil, err
		}
		if !s.Wants(part.FormName()) {
			if fields.Has(s.Last) {
				break
			}
			continue
		}
		value, err := io.ReadAll(io.LimitReader(part, maxFieldBytes))
		if err != nil {
			return nil, err
		}
		fields.Add(part.FormName(), string(value))
		kept++
	}
	return fields, nil
}

// inJSON looks among the members of a top-level object.
func (s Search) inJSON(decoder *json.Decoder) (url.Values, error) {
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
		if name == s.Field {
			var value string
			err := decoder.Decode(&value)
			return url.Values{s.Field: {value}}, err
		}
		if err := decoder.Decode(new(json.RawMessage)); err != nil {
			return nil, err
		}
	}
	return nil, nil
}
