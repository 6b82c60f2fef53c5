package siteverify

import (
	"context"
	"encoding/json"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/tgc"
)

const (
	shopSecret   = "the secret of the shop"
	blogSecret   = "the secret of the blog"
	storeTimeout = 2 * time.Second
)

// rig is a handler for two sites, the shop and the blog, that is called in memory.
type rig struct {
	*Handler
	t     *testing.T
	shop  *challenge.Manager
	store *hookedStore
}

// newRig gives both managers these options. Rigs with one Store are replicas.
func newRig(t *testing.T, options challenge.Options) rig {
	t.Helper()
	if options.Store == nil {
		options.Store = challenge.Must(store.NewMemory(nil))
	}
	hooked := &hookedStore{Store: options.Store, before: func(context.Context, string) error { return nil }}
	options.Store, options.Kinds = hooked, []challenge.Kind{challenge.Must(tgc.New(nil))}
	sites := []Site{{Key: "shop", Secret: shopSecret, Field: "g-recaptcha-response"}, {Key: "blog", Secret: blogSecret}}
	for i := range sites {
		options.Namespace = sites[i].Key
		sites[i].Manager = challenge.Must(challenge.NewManager(&options))
	}
	handler := New(Options{Sites: sites, StoreTimeout: storeTimeout, OnError: func(context.Context, error) {}, OnUnknownSite: func(challenge.Event) {}})
	return rig{handler, t, sites[0].Manager, hooked}
}

type reply struct {
	*httptest.ResponseRecorder
	json map[string]any
}

func (r reply) text(key string) string {
	text, _ := r.json[key].(string)
	return text
}

// call takes headers as names and values in turn.
func (r rig) call(method, target, body string, headers ...string) reply {
	request := httptest.NewRequest(method, target, strings.NewReader(body))
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	got := reply{ResponseRecorder: httptest.NewRecorder()}
	r.ServeHTTP(got, request)
	_ = json.Unmarshal(got.Body.Bytes(), &got.json)
	return got
}

// token solves a challenge of the shop.
func (r rig) token() string {
	r.t.Helper()
	return captchatest.Token(r.t, r.shop, "shop.example sign up")
}

func (r rig) usesLeft(token string) int {
	r.t.Helper()
	left, err := r.shop.UsesLeft(r.t.Context(), token)
	require.NoError(r.t, err)
	return left
}

// hookedStore lets a test delay or fail each call, which it names as in "Put KEY".
type hookedStore struct {
	store.Store
	before func(ctx context.Context, call string) error
}

func (s *hookedStore) Put(ctx context.Context, key string, value []byte, ttl time.Duration) error {
	if err := s.before(ctx, "Put "+key); err != nil {
		return err
	}
	return s.Store.Put(ctx, key, value, ttl)
}

func (s *hookedStore) Get(ctx context.Context, key string) ([]byte, error) {
	if err := s.before(ctx, "Get "+key); err != nil {
		return nil, err
	}
	return s.Store.Get(ctx, key)
}

func (s *hookedStore) Take(ctx context.Context, key string) ([]byte, error) {
	if err := s.before(ctx, "Take "+key); err != nil {
		return nil, err
	}
	return s.Store.Take(ctx, key)
}

func (s *hookedStore) Add(ctx context.Context, changes ...store.Change) ([]int64, error) {
	if err := s.before(ctx, "Add "+changes[0].Key); err != nil {
		return nil, err
	}
	return s.Store.(store.Counter).Add(ctx, changes...)
}
