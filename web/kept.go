package web

import (
	"bytes"
	"crypto/aes"
	"crypto/cipher"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/front/body"
	"github.com/captcha/captcha/store"
)

// The retry page carries a refused form, in which any field may be a password.
// So the page holds the form encrypted and the store holds the key: neither alone
// gives anything away. docs/formats.md has the layout.
const (
	keptVersion  = 1
	keptLifetime = time.Hour
	handleBytes  = 16
	keptKeyBytes = 32
)

var errKeptFormGone = fmt.Errorf("%w (the form that the page kept)", challenge.ErrNotFound)

// middlewareFields are read before Protect can restore a form, so they are also
// written in the clear. They come from the site's own HTML, not from the visitor.
func middlewareFields(form url.Values) url.Values {
	names := regexp.MustCompile(`(?i)[cx]srf|^(authenticity_token|_token|_method)$`)
	fields := maps.Clone(form)
	maps.DeleteFunc(fields, func(name string, _ []string) bool { return !names.MatchString(name) })
	return fields
}

// keptForms holds the keys of the forms that retry pages carry.
type keptForms struct {
	store     store.Store
	namespace string
}

func (k keptForms) storeKey(handle []byte) string {
	sum := sha256.Sum256(slices.Concat([]byte{'k'}, handle, []byte(k.namespace)))
	return base64.RawURLEncoding.EncodeToString(sum[:16])
}

func newKeptCipher(key []byte) (cipher.AEAD, error) {
	block, err := aes.NewCipher(key)
	if err != nil {
		return nil, err
	}
	return cipher.NewGCMWithRandomNonce(block)
}

// keep returns a form as the value of one field, good for one request to the same path.
func (k keptForms) keep(r *http.Request, form url.Values) (string, error) {
	random := make([]byte, handleBytes+keptKeyBytes)
	_, _ = rand.Read(random) // it never fails
	handle, key := random[:handleBytes], random[handleBytes:]
	aead, err := newKeptCipher(key)
	if err != nil {
		return "", err
	}
	if err := k.store.Put(store.Unpaid(r.Context()), k.storeKey(handle), slices.Concat([]byte{keptVersion}, key), keptLifetime); err != nil {
		return "", fmt.Errorf("%w: %w", challenge.ErrStore, err)
	}
	return base64.RawURLEncoding.EncodeToString(aead.Seal(slices.Clone(handle), nil, []byte(form.Encode()), []byte(r.URL.Path))), nil
}

func (k keptForms) open(r *http.Request, kept string) (url.Values, error) {
	sealed, err := base64.RawURLEncoding.DecodeString(kept)
	if err != nil || len(sealed) < handleBytes {
		return nil, errKeptFormGone
	}
	value, err := k.store.Take(r.Context(), k.storeKey(sealed[:handleBytes]))
	switch {
	case errors.Is(err, store.ErrNotFound):
		return nil, errKeptFormGone
	case err != nil:
		return nil, fmt.Errorf("%w: %w", challenge.ErrStore, err)
	case len(value) != 1+keptKeyBytes || value[0] != keptVersion:
		return nil, fmt.Errorf("%w: the key of a kept form is not of version %d", challenge.ErrStore, keptVersion)
	}
	aead, err := newKeptCipher(value[1:])
	if err != nil {
		return nil, err
	}
	encoded, err := aead.Open(nil, nil, sealed[handleBytes:], []byte(r.URL.Path))
	if err != nil {
		return nil, errKeptFormGone
	}
	return url.ParseQuery(string(encoded))
}

// restore turns a request from the retry page into the form that was refused, with
// the new proof. It returns nil for any other request.
func (h *Handler) restore(r *http.Request, replay *body.Replay) (*http.Request, error) {
	sent, field := r.PostForm, h.fields.with(suffixKept)
	if format, _ := body.FormatOf(r); r.Method != http.MethodPost || format != body.URLEncoded {
		return nil, nil
	}
	if len(sent) == 0 { // no middleware has read the body, which on that page starts with the field
		want := url.QueryEscape(field) + "="
		if start, _ := io.ReadAll(io.LimitReader(replay.Rewind(), int64(len(want)))); !bytes.Equal(start, []byte(want)) {
			return nil, nil
		}
	} else if !sent.Has(field) {
		return nil, nil
	}
	if err := h.admit(h.answers, r, ""); err != nil {
		return nil, err
	}
	var err error
	if len(sent) == 0 {
		if sent, err = body.ReadForm(replay); err != nil {
			return nil, err
		}
	}
	form, err := h.kept.open(r, sent.Get(field))
	if err != nil {
		return nil, err
	}
	for name, values := range sent {
		if h.fields.owns(name) {
			form[name] = values
		}
	}
	encoded, restored := form.Encode(), r.Clone(r.Context())
	restored.Body, restored.ContentLength = io.NopCloser(strings.NewReader(encoded)), int64(len(encoded))
	restored.Form, restored.PostForm = nil, nil
	restored.Header.Set("Content-Length", fmt.Sprint(len(encoded)))
	if r.Form != nil { // the next handler may count on that
		_ = restored.ParseForm() // only the query can fail, as it did before
	}
	return restored, nil
}
