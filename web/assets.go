package web

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"
)

// workerPolicy lets worker.js compile WebAssembly and do nothing else. A worker
// of the page's origin obeys the policy of its own response, and not the page's.
const workerPolicy = "default-src 'none'; script-src 'wasm-unsafe-eval'"

// asset is a file of the widget, ready to send.
type asset struct {
	mediaType, digest string
	plain, gzipped    []byte
}

// assets are the files by name, each built at its first use.
type assets map[string]func() *asset

func newAssets(widget script) assets {
	solver := []string{"sha256", "wasm", "programs", "hashwx", "solver", "plan"}
	lazy := func(mediaType string, build func() []byte) func() *asset {
		return sync.OnceValue(func() *asset { return newAsset(mediaType+"; charset=utf-8", build()) })
	}
	return assets{
		"widget.js": lazy("text/javascript", func() []byte {
			return bundle(widget.settings(), slices.Concat(solver, []string{"work"}, widgetModules())...)
		}),
		"worker.js":  lazy("text/javascript", func() []byte { return bundle("", slices.Concat(solver, []string{"worker"})...) }),
		"widget.css": lazy("text/css", widgetStyles),
		"plain.css":  lazy("text/css", func() []byte { return embedded("plain/plain.css") }),
	}
}

func newAsset(mediaType string, content []byte) *asset {
	var gzipped bytes.Buffer
	compressor := gzip.NewWriter(&gzipped)
	_, _ = compressor.Write(content) // a buffer takes every write
	_ = compressor.Close()
	return &asset{mediaType: mediaType, digest: fmt.Sprintf("%.12x", sha256.Sum256(content)), plain: content, gzipped: gzipped.Bytes()}
}

// bundle joins modules into one classic script, which a page of any origin can
// load in one request. It relies on what the widget's eslint rules and tests
// hold to: imports take one line, top-level names are unique, and no string depends
// on its indentation.
func bundle(preamble string, modules ...string) []byte {
	script := bytes.NewBufferString("(() => {\n'use strict';\n" + preamble)
	// Indentation, and comments on lines of their own, are a quarter of the download.
	needless := regexp.MustCompile(`(?m)^ *(import .*\n|//.*\n|/\*([^*]|\*+[^*/])*\*+/\n|export |)`)
	for _, module := range modules {
		script.Write(needless.ReplaceAll(embedded("widget/"+module+".js"), nil))
	}
	script.WriteString("})();\n")
	return script.Bytes()
}

func (a assets) serve(w http.ResponseWriter, r *http.Request, name string) error {
	file, header := a[name](), w.Header()
	content, tag := file.plain, file.digest
	if acceptsGzip(r) && r.Header.Get("Range") == "" && !middlewareCompresses(header) {
		content, tag = file.gzipped, tag+"-gzip"
		header.Set("Content-Encoding", "gzip")
	}
	if name == "worker.js" { // in place of what the site's middleware set for its pages
		header.Set("Content-Security-Policy", workerPolicy)
		header.Del("Content-Security-Policy-Report-Only")
	}
	header.Add("Vary", "Accept-Encoding")
	header.Set("Content-Type", file.mediaType)
	header.Set("Cache-Control", "public, max-age=3600")
	header.Set("ETag", `"`+tag+`"`)
	http.ServeContent(w, r, "", time.Time{}, bytes.NewReader(content))
	return nil
}

// middlewareCompresses reports whether something before the handler has announced
// that it will. Some do so to a reply that is compressed already.
func middlewareCompresses(header http.Header) bool {
	return header.Get("Content-Encoding") != "" ||
		strings.Contains(strings.ToLower(strings.Join(header.Values("Vary"), ",")), "accept-encoding")
}

func acceptsGzip(r *http.Request) bool {
	for coding := range strings.SplitSeq(r.Header.Get("Accept-Encoding"), ",") {
		if name, weight, weighted := strings.Cut(strings.TrimSpace(coding), ";"); name == "gzip" {
			return !weighted || strings.Trim(weight, " q=0.") != ""
		}
	}
	return false
}
