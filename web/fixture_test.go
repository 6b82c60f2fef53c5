package web_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/web"
)

// toy is a kind from outside the project: the handler knows only its prompt.
type toy struct {
	name   string
	prompt challenge.Prompt
}

type toyPuzzle struct {
	toy
	seed challenge.Seed
}

func (k toy) Name() string                                  { return k.name }
func (k toy) Generate(seed challenge.Seed) challenge.Puzzle { return toyPuzzle{k, seed} }
func (k toy) Verify(seed challenge.Seed, response string) error {
	return challenge.Matcher{}.Match(response, k.Generate(seed).Solution())
}

func (k toy) Label(language string) string {
	return map[string]string{"tgc-wide fr": "Dessin en texte"}[k.name+" "+language]
}

func (p toyPuzzle) Prompt() challenge.Prompt { return p.PromptIn("en") }
func (p toyPuzzle) PromptIn(language string) challenge.Prompt {
	prompt := p.prompt
	prompt.Instruction = "<i>Solve</i> in " + language
	return prompt
}
func (p toyPuzzle) Solution() string {
	return fmt.Sprintf("1 %X", p.seed.Rand("answer").Uint32()|1<<31)
}
func (p toyPuzzle) Render(w io.Writer) error {
	if p.name == "broken" {
		return errors.New("out of ink")
	}
	_, err := fmt.Fprintf(w, "</pre>%x\n\fsecond screen\n", p.seed.Rand("picture").Uint64())
	return err
}

func toys() []challenge.Kind {
	grid := &challenge.Grid{Columns: 2, Cells: make([]challenge.Cell, 2), Choices: "0123456789ABCDEF"}
	return []challenge.Kind{
		toy{"sums", challenge.Prompt{MediaType: "application/json", Input: challenge.InputNone, Work: &challenge.Work{}}},
		toy{"picture", challenge.Prompt{MediaType: "image/png", Input: challenge.InputText, Width: 240, Height: 80}},
		toy{"voice", challenge.Prompt{MediaType: "audio/wav", Input: challenge.InputDigits}},
		toy{"tgc-wide", challenge.Prompt{MediaType: "text/plain", Input: challenge.InputText, Screens: 2}},
		toy{"grid", challenge.Prompt{MediaType: "image/png", Input: challenge.InputGrid, Grid: grid}},
		toy{"broken", challenge.Prompt{MediaType: "image/png", Input: challenge.InputText}},
	}
}

// flakyStore fails while it is down.
type flakyStore struct {
	store.Store
	down atomic.Bool
	puts atomic.Int64
}

func (s *flakyStore) fault() error {
	if s.down.Load() {
		return errors.New("dial db.internal: refused")
	}
	return nil
}

func (s *flakyStore) Put(ctx context.Context, key string, value []byte, ttl time.Duration) error {
	s.puts.Add(1)
	return errors.Join(s.fault(), s.Store.Put(ctx, key, value, ttl))
}

func (s *flakyStore) Get(ctx context.Context, key string) ([]byte, error) {
	if err := s.fault(); err != nil {
		return nil, err
	}
	return s.Store.Get(ctx, key)
}

func (s *flakyStore) Take(ctx context.Context, key string) ([]byte, error) {
	if err := s.fault(); err != nil {
		return nil, err
	}
	return s.Store.Take(ctx, key)
}

type fixture struct {
	*web.Handler
	t       testing.TB
	clock   captchatest.Clock
	store   flakyStore
	manager *challenge.Manager
	offers  map[string][]string
}

func newFixture(t testing.TB, options *web.Options) *fixture {
	f := &fixture{t: t, offers: map[string][]string{"closed": {}, "automatic": {"sums"}}}
	var err error
	f.store.Store, err = store.NewMemory(&store.MemoryOptions{Now: f.clock.Now})
	require.NoError(t, err)
	f.manager = captchatest.NewManager(t, &challenge.Options{Kinds: toys(), Store: &f.store, Now: f.clock.Now, Offer: func(scope string) []string {
		if names, ok := f.offers[scope]; ok {
			return names
		}
		return []string{"sums", "picture", "voice", "tgc-wide", "grid", "broken"}
	}})
	f.Handler, err = web.New(f.manager, options)
	require.NoError(t, err)
	return f
}

func (f *fixture) token(scope string) string { return captchatest.Token(f.t, f.manager, scope) }
func (f *fixture) solution(id string) string { return captchatest.Solution(f.t, f.manager, id) }

// reply has the fields of every JSON reply.
type reply struct {
	challenge.Challenge
	Media                 string
	ExpiresIn             float64 `json:"expires_in"`
	Kinds                 []struct{ Name, Label string }
	Passed                bool
	Token, Reason, Detail string
	Status, Scale, Uses   int
	MediaData             string `json:"media_data"`
	Next                  *reply
}

// newRequest takes headers as pairs of name and value.
func newRequest(method, path, body string, headers ...string) *http.Request {
	r := httptest.NewRequest(method, path, strings.NewReader(body))
	for i := 0; i < len(headers); i += 2 {
		r.Header.Add(headers[i], headers[i+1])
	}
	return r
}

func formRequest(form url.Values, headers ...string) *http.Request {
	return newRequest("POST", "/signup", form.Encode(), append(headers, "Content-Type", "application/x-www-form-urlencoded")...)
}

func serve(handler http.Handler, r *http.Request) *httptest.ResponseRecorder {
	w := httptest.NewRecorder()
	handler.ServeHTTP(w, r)
	return w
}

func decode(t testing.TB, w *httptest.ResponseRecorder) (decoded reply) {
	t.Helper()
	require.NoError(t, json.Unmarshal(w.Body.Bytes(), &decoded), w.Body.String())
	return decoded
}

func (f *fixture) post(path, body string, headers ...string) reply {
	f.t.Helper()
	w := serve(f, newRequest("POST", "/"+path, body, headers...))
	require.Equal(f.t, http.StatusOK, w.Code, w.Body.String())
	return decode(f.t, w)
}

func (f *fixture) answer(id, response string) reply {
	f.t.Helper()
	return f.post("challenges/"+id+"/answer", fmt.Sprintf(`{"response": %q}`, response))
}

func assertProblem(t *testing.T, w *httptest.ResponseRecorder, status int, reason string) reply {
	t.Helper()
	assert.Equal(t, status, w.Code, w.Body.String())
	assert.Equal(t, "application/problem+json", w.Header().Get("Content-Type"))
	assert.Equal(t, "no-store", w.Header().Get("Cache-Control"))
	problem := decode(t, w)
	assert.Equal(t, status, problem.Status)
	assert.Equal(t, reason, problem.Reason)
	return problem
}

// echo is a guarded handler that sends back the body it was given.
func echo() http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { _, _ = io.Copy(w, r.Body) })
}
