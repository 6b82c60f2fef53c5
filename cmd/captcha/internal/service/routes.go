package service

import (
	"crypto/subtle"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"strings"
	"time"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/cmd/captcha/internal/hosted"
)

//go:embed openapi.json
var openAPI string

// ServeHTTP serves every route, and counts and logs each request by its route's
// name: a path or a query may hold an id, a token or a secret.
func (s *Service) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	began, recorded := time.Now(), &statusRecorder{ResponseWriter: w, status: http.StatusOK}
	w.Header().Set("Cache-Control", "no-store")
	w.Header().Set("X-Content-Type-Options", "nosniff")
	route := s.dispatch(recorded, r)
	took := time.Since(began)
	s.metrics.countRequest(route, recorded.status, took)
	s.log.LogAttrs(r.Context(), slog.LevelDebug, "request", slog.String("route", route), slog.Int("status", recorded.status), slog.Duration("took", took))
}

func (s *Service) dispatch(w http.ResponseWriter, r *http.Request) (route string) {
	switch r.URL.Path {
	case siteverifyPath, hcaptchaPath, recaptchaPath, turnstilePath:
		s.serveSiteverify(w, r)
		return "siteverify"
	case hosted.RecaptchaPath, hosted.HCaptchaPath, hosted.TurnstilePath:
		onlyGet(w, r, s.hosted)
		return "asset"
	case "/healthz":
		onlyGet(w, r, s.serveHealth)
		return "healthz"
	case "/metrics":
		onlyGet(w, r, s.serveMetrics)
		return "metrics"
	case "/openapi.json":
		onlyGet(w, r, serveText("application/json", openAPI))
		return "openapi"
	case "/":
		onlyGet(w, r, serveText("text/plain; charset=utf-8", "This is a CAPTCHA service. openapi.json describes its routes.\n"))
		return "index"
	}
	site, path := s.sites[0], r.URL.Path[min(1, len(r.URL.Path)):]
	if rest, named := strings.CutPrefix(path, "sites/"); named {
		key, rest, _ := strings.Cut(rest, "/")
		if site, path = s.byKey[key], rest; site == nil {
			refuseOpenly(w, r, http.StatusNotFound, "no_route", fmt.Sprintf("no site has the key %.70q", key))
			return "other"
		}
	}
	route = siteRoute(path)
	switch {
	case route == "other", route == "solution" && s.config.TestSeed == "":
		writeProblem(w, http.StatusNotFound, "no_route", "there is no such route")
	case route == "asset":
		w.Header().Set("Access-Control-Allow-Origin", "*") // public, and cached for all pages
		site.routes.ServeHTTP(w, r)
	case !s.admit(site, w, r):
	case route == "solution":
		onlyGet(w, r, s.serveSolution)
	default:
		site.routes.ServeHTTP(w, r)
	}
	return route
}

// siteRoute names the route of a path within a site.
func siteRoute(path string) string {
	switch parts := strings.SplitN(path, "/", 4); {
	case path == "challenges":
		return "issue"
	case path == "tokens/check":
		return "check"
	case len(parts) == 1 && (strings.HasSuffix(path, ".js") || strings.HasSuffix(path, ".css")):
		return "asset"
	case len(parts) != 3:
	case parts[0] == "challenges" && (parts[2] == "media" || parts[2] == "answer" || parts[2] == "renew"):
		return parts[2]
	case parts[0] == "test" && parts[1] == "solution":
		return "solution"
	}
	return "other"
}

// serveSolution finds the challenge in whichever site has it.
func (s *Service) serveSolution(w http.ResponseWriter, r *http.Request) {
	id := r.URL.Path[strings.LastIndexByte(r.URL.Path, '/')+1:]
	for _, site := range s.sites {
		puzzle, err := site.manager.Puzzle(r.Context(), id)
		if err == nil {
			writeJSON(w, http.StatusOK, "application/json", map[string]string{"solution": puzzle.Solution()})
			return
		} else if errors.Is(err, challenge.ErrStore) {
			s.storeIsDown(w, r, err)
			return
		}
	}
	writeProblem(w, http.StatusNotFound, "not_found", "the challenge is unknown, spent or expired")
}

func (s *Service) serveMetrics(w http.ResponseWriter, r *http.Request) {
	want, got := secretDigest(s.config.MetricsToken), secretDigest(bearerToken(r))
	if s.config.MetricsToken != "" && subtle.ConstantTimeCompare(want[:], got[:]) == 0 {
		w.Header().Set("WWW-Authenticate", "Bearer")
		writeProblem(w, http.StatusUnauthorized, "unauthorized", "this route needs the metrics token")
		return
	}
	s.metrics.handler.ServeHTTP(w, r)
}

// bearerToken takes the scheme in any letter case, as RFC 9110 asks.
func bearerToken(r *http.Request) string {
	scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	if !strings.EqualFold(scheme, "Bearer") {
		return ""
	}
	return strings.TrimLeft(token, " ")
}

func (s *Service) storeIsDown(w http.ResponseWriter, r *http.Request, err error) {
	s.reportFault(r.Context(), err)
	writeProblem(w, http.StatusServiceUnavailable, "unavailable", "the store is unavailable")
}

func serveText(mediaType, text string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", mediaType)
		_, _ = io.WriteString(w, text)
	}
}

func onlyGet(w http.ResponseWriter, r *http.Request, serve http.HandlerFunc) {
	if r.Method != http.MethodGet && r.Method != http.MethodHead {
		w.Header().Set("Allow", "GET, HEAD")
		writeProblem(w, http.StatusMethodNotAllowed, "bad_request", "this route takes GET, HEAD")
		return
	}
	serve(w, r)
}

// writeProblem writes an error in the form that package web gives its own.
func writeProblem(w http.ResponseWriter, status int, reason, detail string) {
	writeJSON(w, status, "application/problem+json", map[string]any{
		"title": http.StatusText(status), "status": status, "reason": reason, "detail": detail,
	})
}

func writeJSON(w http.ResponseWriter, status int, mediaType string, value any) {
	w.Header().Set("Content-Type", mediaType)
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(value)
}

type statusRecorder struct {
	http.ResponseWriter
	status int
}

func (r *statusRecorder) WriteHeader(status int) {
	r.status = status
	r.ResponseWriter.WriteHeader(status)
}
