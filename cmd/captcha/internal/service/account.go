package service

import (
	"net/http"
	"sync"
	"time"

	"golang.org/x/time/rate"

	"github.com/captcha/captcha/cmd/captcha/internal/account"
)

// accountReader returns a site's [web.Price.Account]. A value that does not open makes its
// visitor a stranger. Anyone can send one, so each cause is logged once a minute at most.
func (s *Service) accountReader(site *site) func(*http.Request) string {
	var logs sync.Map // of *rate.Sometimes, by cause
	return func(r *http.Request) string {
		value := r.Header.Get(account.Header)
		if value == "" {
			return ""
		}
		name, err := account.Open(site.Secret, value, time.Now())
		if err != nil {
			log, _ := logs.LoadOrStore(err, &rate.Sometimes{Interval: time.Minute})
			log.(*rate.Sometimes).Do(func() {
				s.log.WarnContext(r.Context(), "a "+account.Header+" header is ignored, and its visitor counts as a stranger", "site", site.Key, "cause", err)
			})
		}
		return name
	}
}
