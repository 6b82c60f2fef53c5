package main

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestStatuses(t *testing.T) {
	site := newSite("sesame")
	for i, step := range []struct {
		body string
		want int
	}{
		{"user=Demo&password=sesame", http.StatusOK},
		{"user=demo&password=1", http.StatusUnauthorized},
		{"user=DEMO&password=2", http.StatusUnauthorized},
		{"user=+demo&password=", http.StatusUnauthorized},
		{"user=demo&password=sesame", http.StatusForbidden},
		{"user=other&password=sesame", http.StatusUnauthorized},
	} {
		r, w := httptest.NewRequest("POST", "/login", strings.NewReader(step.body)), httptest.NewRecorder()
		r.Header.Set("Content-Type", "application/x-www-form-urlencoded")
		r.RemoteAddr = fmt.Sprintf("192.0.2.%d:1", i)
		site.ServeHTTP(w, r)
		assert.Equal(t, step.want, w.Code, step.body)
	}
}
