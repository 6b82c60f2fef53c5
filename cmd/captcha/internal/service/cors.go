package service

import (
	"cmp"
	"fmt"
	"net/http"

	"github.com/captcha/captcha/internal/front/problem"
)

// admit sets the CORS headers, and reports whether the request is still to be
// served. One with no Origin is from no page, or only shows a picture.
func (s *Service) admit(site *site, w http.ResponseWriter, r *http.Request) bool {
	page := r.Header.Get("Origin")
	if page != "" && !site.origins.allow(r) {
		s.originLog.Do(func() {
			s.log.WarnContext(r.Context(), "a page's origin is refused; if it is yours, add it to origins", "site", site.Key, "origin", fmt.Sprintf("%.100s", page))
		})
		refuseOpenly(w, r, http.StatusForbidden, "origin", fmt.Sprintf("the origin %.100q is not among this site's origins", page))
		return false
	}
	return !shareReply(w, r, !site.origins.all)
}

// refuseOpenly lets any page read why it is refused. A browser hides the reply
// from a page that CORS does not allow, and the widget could then only guess.
func refuseOpenly(w http.ResponseWriter, r *http.Request, status int, reason, detail string) {
	if !shareReply(w, r, true) {
		problem.New(status, reason, detail).Write(w)
	}
}

// shareReply lets the request's page read the reply, and reports whether it has
// answered a preflight. Cookies and other headers are for a gateway in front.
func shareReply(w http.ResponseWriter, r *http.Request, withCookies bool) (isAnswered bool) {
	header, page := w.Header(), r.Header.Get("Origin")
	header.Add("Vary", "Origin")
	if page == "" {
		return false
	}
	header.Set("Access-Control-Allow-Origin", page)
	if withCookies {
		header.Set("Access-Control-Allow-Credentials", "true")
	}
	if r.Method != http.MethodOptions {
		header.Set("Access-Control-Expose-Headers", "Retry-After, Content-Range")
		return false
	}
	header.Set("Access-Control-Allow-Methods", "GET, POST")
	header.Set("Access-Control-Allow-Headers", cmp.Or(r.Header.Get("Access-Control-Request-Headers"), "Content-Type, Range"))
	header.Set("Access-Control-Max-Age", "7200")
	w.WriteHeader(http.StatusNoContent)
	return true
}
