package main

import (
	"bytes"
	"embed"
	"html/template"
	"log"
	"net/http"
	"strings"

	"github.com/captcha/captcha"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/web"
)

//go:embed pages static
var files embed.FS

type site struct {
	pages    *template.Template
	exhibits []exhibit
	captcha  *web.Handler
	study    *study
}

func newSite(study *study) (http.Handler, error) {
	pages, err := template.ParseFS(files, "pages/*.html")
	if err != nil {
		return nil, err
	}
	s := &site{pages: pages, study: study}
	mux := http.NewServeMux()
	if err := s.mountCaptchas(mux); err != nil {
		return nil, err
	}
	home := http.HandlerFunc(s.home)
	mux.Handle("GET /{$}", home)
	mux.Handle("POST /{$}", s.captcha.Protect("signup", home)(http.HandlerFunc(s.welcome)))
	mux.HandleFunc("GET /practice", s.practice)
	mux.HandleFunc("GET /results", s.results)
	mux.HandleFunc("GET /results.csv", study.serveCSV)
	mux.HandleFunc("GET /results.json", study.serveJSON)
	mux.Handle("GET /static/", http.FileServerFS(files))
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Security-Policy", "default-src 'self'")
		mux.ServeHTTP(w, r)
	}), nil
}

// mountCaptchas serves the sign-up form, the exhibits and the practice trials.
func (s *site) mountCaptchas(mux *http.ServeMux) (err error) {
	if s.captcha, err = captcha.New(&captcha.Options{Web: web.Options{Endpoint: "/auto/"}}); err != nil {
		return err
	}
	mux.Handle("/auto/", s.captcha)
	if s.exhibits, err = newExhibits(); err != nil {
		return err
	}
	options := challenge.Options{Offer: s.offer}
	for _, exhibit := range s.exhibits {
		options.Kinds = append(options.Kinds, exhibit.kind)
	}
	if err := mount(mux, "/captcha/", options); err != nil {
		return err
	}
	// With one attempt, each practice challenge is a trial by itself.
	options.Attempts, options.Observer = 1, s.study.record
	return mount(mux, "/trial/", options)
}

func mount(mux *http.ServeMux, endpoint string, options challenge.Options) error {
	manager, err := challenge.NewManager(&options)
	if err != nil {
		return err
	}
	handler, err := web.New(manager, &web.Options{Endpoint: endpoint})
	if err != nil {
		return err
	}
	mux.Handle(endpoint, handler)
	return nil
}

// offer gives a scope such as "only:vro" that one kind.
func (s *site) offer(scope string) (names []string) {
	for _, exhibit := range s.exhibits {
		if scope == "only:"+exhibit.Name {
			names = append(names, exhibit.Name)
		}
	}
	return names
}

func (s *site) home(w http.ResponseWriter, r *http.Request) {
	s.render(w, "home", map[string]any{
		"Exhibits": s.exhibits, "Name": r.PostFormValue("name"), "Email": r.PostFormValue("email"),
		"Widget": s.captcha.Widget(r, "signup", nil),
	})
}

func (s *site) welcome(w http.ResponseWriter, r *http.Request) {
	pass, _ := web.Passed(r)
	s.render(w, "welcome", map[string]any{"Name": strings.TrimSpace(r.PostFormValue("name")), "Kind": pass.Kind, "Price": pass.Price})
}

func (s *site) practice(w http.ResponseWriter, _ *http.Request) {
	s.render(w, "practice", map[string]any{"Exhibits": s.exhibits})
}

func (s *site) results(w http.ResponseWriter, _ *http.Request) {
	s.render(w, "results", map[string]any{"Tallies": s.study.tallies()})
}

func (s *site) render(w http.ResponseWriter, page string, data map[string]any) {
	data["Page"] = page
	var html bytes.Buffer
	if err := s.pages.ExecuteTemplate(&html, page, data); err != nil {
		log.Print(err)
		http.Error(w, "the page cannot be shown", http.StatusInternalServerError)
		return
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.Header().Set("Cache-Control", "no-store")
	_, _ = html.WriteTo(w)
}
