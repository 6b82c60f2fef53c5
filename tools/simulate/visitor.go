package main

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"net/url"
	"regexp"
	"strings"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/web"
)

const scope = "signup"

// visitor is a person or a bot.
type visitor struct {
	addr    netip.Addr
	account string
}

func (v visitor) request(path, contentType, body string) *http.Request {
	r := challenge.Must(http.NewRequest(http.MethodPost, path, strings.NewReader(body)))
	r.RemoteAddr, r.Header = netip.AddrPortFrom(v.addr, 1).String(), http.Header{"Content-Type": {contentType}, accountHeader: {v.account}}
	return r
}

func (v visitor) form(fields url.Values) *http.Request {
	return v.request("/", "application/x-www-form-urlencoded", fields.Encode())
}

func serve(handler http.Handler, r *http.Request) *httptest.ResponseRecorder {
	w := httptest.NewRecorder()
	handler.ServeHTTP(w, r)
	return w
}

// reply has what the simulation needs of every route's.
type reply struct {
	ID, Kind      string
	Price         challenge.Price
	Token, Reason string
	Next          *reply
}

func (s *site) post(v visitor, path, body string) (r reply) {
	if err := json.Unmarshal(serve(s.replica(), v.request(path, "application/json", body)).Body.Bytes(), &r); err != nil {
		panic(err)
	}
	return r
}

func (s *site) issue(v visitor, kind string, sealed bool) reply {
	return s.post(v, "/challenges", fmt.Sprintf(`{"scope": %q, "kind": %q, "sealed": %t}`, scope, kind, sealed))
}

func (s *site) answer(v visitor, id, response string) reply {
	return s.post(v, "/challenges/"+id+"/answer", fmt.Sprintf(`{"response": %q}`, response))
}

// solution also reads every puzzle for nothing, as a trained program would.
func (s *site) solution(id string) string {
	return challenge.Must(s.replicas[0].Manager().WithPricer(nil).Puzzle(context.Background(), id)).Solution()
}

// payment is what one token cost.
type payment struct {
	units            int
	hadPuzzle        bool
	token, reference string
}

// pay solves a challenge, and the rest of its price if that has risen.
func (s *site) pay(v visitor, c reply) (p payment) {
	for {
		p.units, p.hadPuzzle = p.units+c.Price.Units, p.hadPuzzle || c.Kind != "pow"
		verdict := s.answer(v, c.ID, s.solution(c.ID))
		if p.token = verdict.Token; p.token != "" {
			return p
		}
		if verdict.Reason != "price_rose" {
			panic("a right answer was refused: " + verdict.Reason)
		}
		c = *verdict.Next
	}
}

// send returns the pass of a form that gets through.
func (s *site) send(v visitor, fields url.Values) (pass challenge.Pass, ok bool) {
	serve(s.replica().Protect(scope, nil)(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) { pass, ok = web.Passed(r) })), v.form(fields))
	return pass, ok
}

// pass does what the widget and its form do.
func (s *site) pass(v visitor) payment { return s.complete(v, s.issue(v, "", true)) }

func (s *site) complete(v visitor, c reply) payment {
	p := s.pay(v, c)
	pass, ok := s.send(v, url.Values{"captcha-token": {p.token}})
	if !ok {
		panic("a new token was refused")
	}
	p.reference = pass.Reference
	return p
}

var plainID = regexp.MustCompile(`-id" value="(.*?)"`)

// plainForm views a page without JavaScript, and fills in its puzzle if it has one.
func (s *site) plainForm(v visitor, scope string) url.Values {
	id := plainID.FindStringSubmatch(string(s.replica().Widget(v.form(nil), scope, nil)))
	if id == nil {
		return url.Values{}
	}
	return url.Values{"captcha-token-id": {id[1]}, "captcha-token-answer": {s.solution(id[1])}}
}

// logins returns a function that tries a password at any replica, and reports whether it logged in.
func (s *site) logins() func(v visitor, user, password string, fields url.Values) bool {
	handlers := map[*web.Handler]*web.Login{}
	for _, replica := range s.replicas {
		handlers[replica] = challenge.Must(replica.Login(&web.LoginOptions{
			Password: func(_ *http.Request, _, password string) (bool, error) { return password == "right", nil },
			Welcome:  func(http.ResponseWriter, *http.Request, string) {},
		}))
	}
	return func(v visitor, user, password string, fields url.Values) bool {
		fields.Set("user", user)
		fields.Set("password", password)
		return serve(handlers[s.replica()], v.form(fields)).Code == http.StatusOK
	}
}
