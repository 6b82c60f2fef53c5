package service

import (
	"bytes"
	"io"
	"strings"
	"sync"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/store/drivertest/testserver"
)

// contract makes calls, and holds their replies to the server's own OpenAPI file.
type contract struct {
	*server
	spec *openapi3.T
	used map[string]bool
}

func holdToOpenAPI(s *server) *contract {
	spec, err := openapi3.NewLoader().LoadFromData(s.call("GET", "/openapi.json", "").body)
	require.NoError(s.t, err)
	require.NoError(s.t, spec.Validate(s.t.Context()))
	require.Equal(s.t, "3.1.0", spec.OpenAPI)
	return &contract{s, spec, map[string]bool{}}
}

func (c *contract) routeOf(method, path string) *routers.Route {
	segments := strings.Split(strings.TrimPrefix(path, "/sites/default"), "/")
	for i, segment := range segments[1:] {
		if segments[i] == "challenges" || segments[i] == "solution" {
			segment = "{id}"
		}
		segments[i+1] = segment
	}
	item := c.spec.Paths.Value(strings.Join(segments, "/"))
	require.NotNil(c.t, item, path)
	return &routers.Route{Spec: c.spec, PathItem: item, Method: method, Operation: item.GetOperation(method)}
}

func (c *contract) validate(got reply) error {
	route := c.routeOf(got.Request.Method, got.Request.URL.Path)
	c.used[route.Operation.OperationID] = true
	return openapi3filter.ValidateResponse(c.t.Context(), &openapi3filter.ResponseValidationInput{
		RequestValidationInput: &openapi3filter.RequestValidationInput{Request: got.Request, Route: route},
		Status:                 got.StatusCode, Header: got.Header, Body: io.NopCloser(bytes.NewReader(got.body)),
		Options: &openapi3filter.Options{IncludeResponseStatus: true},
	})
}

func (c *contract) expect(status int, method, path, body string, headers ...string) reply {
	c.t.Helper()
	got := c.call(method, path, body, headers...)
	require.Equal(c.t, status, got.StatusCode, "%s %s: %.200s", method, path, got.body)
	assert.NoError(c.t, c.validate(got), "%s %s", method, path)
	return got
}

func TestOpenAPIDescribesEveryReply(t *testing.T) {
	c := holdToOpenAPI(serveShop(t, "openapi", "--attempts", "3", "--metrics-token", "m", "--kinds", "classic,vro,handwritten,twostep,tgc,audio,pow,twostep+pow,click,slide,rotate,motion,slide+pow"))
	for _, kind := range c.expect(200, "POST", "/challenges", "").json["kinds"].([]any) {
		id := c.expect(200, "POST", "/sites/default/challenges", `{"inline": true, "kind": "`+kind.(map[string]any)["name"].(string)+`"}`).text("id")
		c.expect(200, "GET", "/challenges/"+id+"/media", "")
		c.expect(206, "GET", "/challenges/"+id+"/media", "", "Range", "bytes=0-1")
		c.expect(416, "GET", "/challenges/"+id+"/media", "", "Range", "bytes=99999999-")
		c.expect(400, "GET", "/challenges/"+id+"/media?scale=9", "")
		c.expect(200, "GET", "/test/solution/"+id, "")
		c.expect(200, "POST", "/challenges/"+id+"/answer", c.rightAnswer(id))
		c.expect(404, "GET", "/challenges/"+id+"/media", "")
		c.expect(404, "GET", "/test/solution/"+id, "")
	}

	second := c.expect(200, "POST", "/challenges/"+c.issue()+"/renew", "").text("id")
	c.expect(200, "POST", "/challenges/"+second+"/answer", "")
	last := c.expect(200, "POST", "/challenges/"+second+"/answer", `{"response": "?"}`).json["next"].(map[string]any)["id"].(string)
	c.expect(409, "POST", "/challenges/"+last+"/renew", "")
	c.expect(200, "POST", "/challenges/"+last+"/answer", `{"response": "?"}`)
	c.expect(404, "POST", "/challenges/"+last+"/answer", `{"response": "?"}`)
	c.expect(400, "POST", "/challenges", `{"kind": "nope"}`)
	c.expect(400, "POST", "/challenges", `{`)
	c.expect(403, "POST", "/challenges", "", "Origin", "https://other.example")
	c.expect(413, "POST", "/challenges", `{"scope": "`+strings.Repeat("x", 17<<10)+`"}`)

	for _, path := range []string{"/siteverify", "/api/siteverify", "/recaptcha/api/siteverify", "/turnstile/v0/siteverify"} {
		form := verifyForm(c.pass(c.issue()))
		assert.Equal(t, true, c.expect(200, "POST", path, form).json["success"])
		c.expect(200, "GET", path+"?"+form, "")
		c.expect(400, "POST", path, "{")
	}
	for _, file := range []string{"/widget.js", "/widget.css", "/worker.js", "/recaptcha/api.js", "/1/api.js", "/turnstile/v0/api.js"} {
		c.expect(304, "GET", file, "", "If-None-Match", c.expect(200, "GET", file, "").Header.Get("ETag"))
	}
	assert.Equal(t, 1.0, c.expect(200, "POST", "/tokens/check", `{"token": "`+c.pass(c.issue())+`"}`).json["uses"])
	c.expect(400, "POST", "/report", reportForm("junk", "good"))
	c.expect(200, "GET", "/openapi.json", "")
	c.expect(200, "GET", "/metrics", "", "Authorization", "Bearer m")
	c.expect(401, "GET", "/metrics", "")
	health := c.expect(200, "GET", "/healthz", "")
	health.body = []byte(`{"status": "ok", "extra": 1}`)
	assert.Error(t, c.validate(health), "the check itself must be able to fail")

	for path, item := range c.spec.Paths.Map() {
		for method, operation := range item.Operations() {
			assert.True(t, c.used[operation.OperationID], "%s %s was never called", method, path)
		}
	}

	lasting := holdToOpenAPI(serveShop(t, "lasting", "--token-uses", "2"))
	form := verifyForm(lasting.pass(lasting.issue()))
	for _, passes := range []bool{true, true, false} {
		assert.Equal(t, passes, lasting.expect(200, "POST", "/siteverify", form).json["success"])
	}

	limited := holdToOpenAPI(serve(t, "--issue-limit", "1"))
	limited.expect(200, "POST", "/challenges", "")
	limited.expect(429, "POST", "/challenges", "")
}

func TestOpenAPIDescribesTheRisingPrice(t *testing.T) {
	c := holdToOpenAPI(serveShop(t, "auto", "--auto", "--price", `{"fallbacks": 1, "steps": [{"challenges": 1, "units": 1}, {"units": 2, "puzzle": true}]}`))
	assert.Equal(t, "pow", c.expect(200, "POST", "/challenges", "").text("kind"))
	second := c.expect(200, "POST", "/challenges", "")
	assert.Equal(t, map[string]any{"step": 2.0, "units": 2.0}, second.json["price"])
	assert.Equal(t, true, c.expect(200, "POST", "/siteverify", verifyForm(c.pass(second.text("id")))).json["success"])
	c.expect(200, "POST", "/challenges", `{"kind": "audio"}`)
	assert.Equal(t, "no_fallback", c.expect(429, "POST", "/challenges", `{"kind": "audio"}`).text("reason"))
}

func TestOpenAPIDescribesSealedChallengesAndReports(t *testing.T) {
	c := holdToOpenAPI(serveShop(t, "sealed", "--auto", "--price", `{"steps": [{"challenges": 1, "units": 1}, {"units": 4}]}`))
	answer := func(id string) reply { return c.expect(200, "POST", "/challenges/"+id+"/answer", c.rightAnswer(id)) }
	longest := c.expect(200, "POST", "/sites/default/challenges", `{"sealed": true, "scope": "`+strings.Repeat("x", 255)+`"}`).text("id")
	c.expect(200, "GET", "/challenges/"+longest+"/media", "")
	c.expect(200, "GET", "/test/solution/"+longest, "")
	hoarded := c.expect(200, "POST", "/challenges/"+longest+"/renew", "").text("id")

	reference := c.expect(200, "POST", "/siteverify", verifyForm(answer(c.issueSealed()).text("token"))).text("reference")
	rose := answer(hoarded)
	require.Equal(t, "price_rose", rose.text("reason"))
	assert.Equal(t, true, answer(rose.json["next"].(map[string]any)["id"].(string)).json["passed"])

	c.expect(400, "POST", "/report", reportForm(reference, "bad"))
	c.expect(403, "POST", "/report", "secret=wrong")
	c.expect(413, "POST", "/report", strings.Repeat("x", 17<<10))
	c.expect(200, "POST", "/report", reportForm(reference, "good"))
	c.expect(409, "POST", "/report", reportForm(reference, "good"))
}

func TestOpenAPIDescribesLoadThatIsShed(t *testing.T) {
	t.Parallel()
	redis := testserver.New(t, testserver.Redis).Nodes[0]
	c := holdToOpenAPI(serveShop(t, "busy", "--store", "redis://"+redis.Addr, "--issuing-limit", "1", "--wait-limit", "1ms"))
	redis.Freeze() // so the first request keeps its place
	thaw := sync.OnceFunc(redis.Thaw)
	defer thaw()
	replies := make(chan reply, 2)
	for range cap(replies) {
		go func() { replies <- c.call("POST", "/challenges", "") }()
	}
	shed := <-replies
	thaw()
	<-replies
	assert.Equal(t, []any{503, "busy", "1"}, []any{shed.StatusCode, shed.text("reason"), shed.Header.Get("Retry-After")})
	assert.NoError(t, c.validate(shed))
}
