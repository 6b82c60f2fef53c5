package web_test

import (
	"context"
	"io"
	"net/http"
	"net/url"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/web"
)

// newInputsHandler offers the kinds of the given inputs, each named after its own.
func newInputsHandler(t *testing.T, inputs ...challenge.Input) (h *web.Handler, reported *[]error) {
	var kinds []challenge.Kind
	for _, input := range inputs {
		kinds = append(kinds, toy{string(input), challenge.Prompt{MediaType: "image/png", Input: input}})
	}
	reported = new([]error)
	h, err := web.New(captchatest.NewManager(t, &challenge.Options{Kinds: kinds}), &web.Options{
		OnError: func(_ context.Context, err error) { *reported = append(*reported, err) },
	})
	require.NoError(t, err)
	return h, reported
}

func plainHTML(h *web.Handler) string {
	return string(h.Widget(newRequest("GET", "/", ""), "signup", nil))
}

func TestWithoutAScriptAPointerKindGivesWayOrIsExplained(t *testing.T) {
	for _, input := range []challenge.Input{challenge.InputPoints, challenge.InputPiece, challenge.InputAngles} {
		alone, reported := newInputsHandler(t, input)
		assert.Contains(t, plainHTML(alone), "This check needs JavaScript.")
		assert.NotContains(t, plainHTML(alone), "<input")
		assert.Empty(t, *reported)

		h, _ := newInputsHandler(t, input, challenge.InputDigits)
		html := plainHTML(h)
		assert.Contains(t, html, `inputmode="numeric"`)
		assert.NotContains(t, html, `<option value="`+string(input))

		// A form may name a kind that its menu did not offer.
		guarded := h.Protect("signup", http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			_, _ = io.WriteString(w, string(h.Widget(r, "signup", nil)))
		}))(echo())
		form := url.Values{"captcha-token-id": {plainID(t, html)}, "captcha-token-kind": {string(input)}}
		assert.Contains(t, serve(guarded, formRequest(form)).Body.String(), `inputmode="numeric"`)
	}
}

func TestThePlainFormNamesAnUnknownInput(t *testing.T) {
	const cause = `web: the kind "swipe" asks for the input "swipe", which the widget and the plain form cannot collect`
	alone, reported := newInputsHandler(t, "swipe")
	html := plainHTML(alone)
	assert.Contains(t, html, "This type of challenge cannot be shown here.")
	assert.NotContains(t, html, "<input")
	require.Len(t, *reported, 1)
	assert.EqualError(t, (*reported)[0], cause)

	withOther, reported := newInputsHandler(t, "swipe", challenge.InputDigits)
	assert.Contains(t, plainHTML(withOther), `inputmode="numeric"`)
	require.Len(t, *reported, 1)
	assert.EqualError(t, (*reported)[0], cause)
}
