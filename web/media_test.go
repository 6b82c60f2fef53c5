package web_test

import (
	"bytes"
	"encoding/base64"
	"image"
	_ "image/png"
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/classic"
	"github.com/captcha/captcha/web"
)

func newPictureFixture(t *testing.T, manager challenge.Options, options *web.Options) *fixture {
	manager.Kinds = []challenge.Kind{challenge.Must(classic.New(nil)), challenge.Must(classic.New(&classic.Options{Name: "large", Scale: 2}))}
	f := &fixture{t: t, manager: captchatest.NewManager(t, &manager)}
	f.Handler = challenge.Must(web.New(f.manager, options))
	return f
}

func (f *fixture) media(c reply, query string) []byte {
	w := serve(f, newRequest("GET", "/"+c.Media+query, ""))
	require.Equal(f.t, http.StatusOK, w.Code, w.Body.String())
	return w.Body.Bytes()
}

func TestOneRouteServesEachThemeAndDensity(t *testing.T) {
	f := newPictureFixture(t, challenge.Options{}, nil)
	c := f.post("challenges", "")
	for query, want := range map[string]struct {
		width  int
		isDark bool
	}{"": {240, false}, "?theme=light&scale=2": {480, false}, "?theme=dark": {240, true}, "?scale=3&theme=dark": {720, true}} {
		picture, _, err := image.Decode(bytes.NewReader(f.media(c, query)))
		require.NoError(t, err)
		_, green, _, _ := picture.(*image.Paletted).Palette[0].RGBA()
		assert.Equal(t, want.width, picture.Bounds().Dx(), query)
		assert.Equal(t, want.isDark, green < 0x8000, query)
	}
	for _, query := range []string{"theme=sepia", "scale=4", "scale=1.5", "scale=-1"} {
		refused := assertProblem(t, serve(f, newRequest("GET", "/"+c.Media+"?"+query, "")), 400, "bad_request")
		assert.Contains(t, refused.Detail, query[:5])
	}
	assert.Zero(t, c.Scale)
	assert.Equal(t, 2, f.post("challenges", `{"kind": "large"}`).Scale)
}

func TestMediaComesInlineOnRequest(t *testing.T) {
	f := newPictureFixture(t, challenge.Options{}, nil)
	const wishes = `"inline": true, "theme": "dark", "scale": 2}`
	check := func(c reply) string {
		assert.Equal(t, "data:image/png;base64,"+base64.StdEncoding.EncodeToString(f.media(c, "?theme=dark&scale=2")), c.MediaData)
		return "challenges/" + c.ID
	}
	path := check(f.post("challenges", "{"+wishes))
	path = check(f.post(path+"/renew", "{"+wishes))
	assertProblem(t, serve(f, newRequest("POST", "/"+path+"/answer", `{"response": "no", "scale": 9}`)), 400, "bad_request")
	check(*f.post(path+"/answer", `{"response": "no", `+wishes).Next)
	assert.Empty(t, f.post("challenges", "").MediaData)

	f = newPictureFixture(t, challenge.Options{}, &web.Options{Limits: web.Limits{Media: 1}})
	assert.NotEmpty(t, f.post("challenges", "{"+wishes).MediaData)
	assert.Empty(t, f.post("challenges", "{"+wishes).MediaData, "it is no way round the limit")
}

func TestATokensUsesCanBeAskedWithoutSpendingOne(t *testing.T) {
	f := newPictureFixture(t, challenge.Options{TokenUses: 2}, nil)
	c := f.post("challenges", `{"scope": "signup"}`)
	pass := f.answer(c.ID, f.solution(c.ID))
	assert.Equal(t, 2, pass.Uses)
	for used, status := range []int{200, 200, 403} {
		assert.Equal(t, 2-used, f.post("tokens/check", `{"token": "`+pass.Token+`"}`).Uses)
		assert.Equal(t, status, serve(f.Protect("signup", nil)(echo()), newRequest("POST", "/", "", "Captcha-Token", pass.Token)).Code)
	}
	assert.Zero(t, f.post("tokens/check", `{"token": "`+strings.Repeat("A", 100)+`"}`).Uses)

	failing := newFixture(t, nil)
	token := failing.token("signup")
	failing.store.down.Store(true)
	assertProblem(t, serve(failing, newRequest("POST", "/tokens/check", `{"token": "`+token+`"}`)), 503, "unavailable")
}
