package service

import (
	"crypto/sha256"
	"crypto/subtle"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"strings"
	"time"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/cmd/captcha/internal/hosted"
	"github.com/captcha/captcha/cmd/captcha/internal/service/siteverify"
	"github.com/captcha/captcha/internal/front/problem"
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
	if siteverify.IsPath(r.URL.Path) {
		s.siteverify.ServeHTTP(w, r)
		return "siteverify"
	}
	switch r.URL.Path {
	case hosted.RecaptchaPath, hosted.HCaptchaPath, hosted.TurnstilePath:
		onlyGet(w, r, s.hosted)
		return "asset"
	case siteverify.ReportPath:
		s.siteverify.ServeReport(w, r)
		return "report"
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
			refuseOpenly(w, r, http.StatusNotFound, problem.NoRoute, fmt.Sprintf("no site has the key %.70q", key))
			return "other"
		}
	}
	route = siteRoute(path)
	switch {
	case route == "other", route == "solution" && s.config.TestSeed == "":
		problem.New(http.StatusNotFound, problem.NoRoute, "there is no such route").Write(w)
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
			problem.WriteJSON(w, http.StatusOK, "application/json", map[string]string{"solution": puzzle.Solution()})
			return
		} else if errors.Is(err, challenge.ErrStore) {
			s.storeIsDown(w, r, err)
			return
		}
	}
	problem.New(http.StatusNotFound, problem.NotFound, "the challenge is unknown, spent or expired").Write(w)
}

func (s *Service) serveMetrics(w http.ResponseWriter, r *http.Request) {
	want, got := sha256.Sum256([]byte(s.config.MetricsToken)), sha256.Sum256([]byte(bearerToken(r)))
	if s.config.MetricsToken != "" && subtle.ConstantTimeCompare(want[:], got[:]) == 0 {
		w.Header().Set("WWW-Authenticate", "Bearer")
		problem.New(http.StatusUnauthorized, "unauthorized", "this route needs the metrics token").Write(w)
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
	problem.New(http.StatusServiceUnavailable, problem.Unavailable, "the store is unavailable").Write(w)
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
		problem.New(http.StatusMethodNotAllowed, problem.BadRequest, "this route takes GET, HEAD").Write(w)
		return
	}
	serve(w, r)
}

type statusRecorder struct {
	http.ResponseWriter
	status int
}

func (r *statusRecorder) WriteHeader(status int) {
	r.status = status
	r.ResponseWriter.WriteHeader(status)
}
