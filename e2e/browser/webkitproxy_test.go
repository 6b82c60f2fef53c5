package browser

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"context"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// probePath is on every origin, so that a policy of 'self' lets the probe in.
const probePath = "/.webkit-probe.js"

// startLoopbackProxy returns the address of an HTTP proxy that does what WebKit
// has no setting for: it takes the tests' names to loopback and refuses all
// others, and it puts probe.js first in every page. It carries no HTTPS.
func startLoopbackProxy(t testing.TB) string {
	transport := &http.Transport{
		DisableCompression: true, DisableKeepAlives: true,
		DialContext: func(ctx context.Context, network, address string) (net.Conn, error) {
			_, port, _ := net.SplitHostPort(address)
			return new(net.Dialer).DialContext(ctx, network, "127.0.0.1:"+port)
		},
	}
	forward := &httputil.ReverseProxy{
		Transport: transport, ModifyResponse: addProbe, FlushInterval: -1,
		Rewrite: func(r *httputil.ProxyRequest) { r.Out.URL = r.In.URL },
		// The page must see a broken connection, as it would without a proxy.
		ErrorHandler: func(http.ResponseWriter, *http.Request, error) { panic(http.ErrAbortHandler) },
	}
	proxy := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch {
		case r.URL.Scheme != "http" || !slices.Contains([]string{"site.test", "service.test", "localhost", "127.0.0.1"}, r.URL.Hostname()):
			http.Error(w, "the tests stay on loopback", http.StatusForbidden)
		case r.URL.Path == probePath:
			w.Header().Set("Content-Type", "text/javascript")
			_, _ = io.WriteString(w, "{"+probe+"}document.currentScript.remove()")
		default:
			forward.ServeHTTP(w, r)
		}
	}))
	t.Cleanup(proxy.Close)
	return proxy.Listener.Addr().String()
}

// addProbe changes only a page that the browser navigates to, and none that a script fetches.
func addProbe(response *http.Response) error {
	header, encoding := response.Header, response.Header.Get("Content-Encoding")
	if response.Request.Header.Get("Upgrade-Insecure-Requests") == "" || !strings.HasPrefix(header.Get("Content-Type"), "text/html") ||
		encoding != "" && encoding != "gzip" || !allowsOwnScripts(header.Get("Content-Security-Policy")) {
		return nil
	}
	body := response.Body
	defer func() { _ = body.Close() }()
	var plain io.Reader = body
	if encoding == "gzip" {
		unzipped, err := gzip.NewReader(body)
		if err != nil {
			return err
		}
		plain = unzipped
	}
	page, err := io.ReadAll(plain)
	doctype := regexp.MustCompile(`(?i)^\s*<!doctype[^>]*>`).Find(page) // anything before it would bring on quirks mode
	page = slices.Concat(doctype, []byte(`<script src="`+probePath+`"></script>`), page[len(doctype):])
	response.Body = io.NopCloser(bytes.NewReader(page))
	header.Del("Content-Encoding")
	header.Del("Content-Length")
	return err
}

// allowsOwnScripts keeps the probe from breaking a stricter policy itself.
func allowsOwnScripts(policy string) bool {
	directives := map[string]string{}
	for directive := range strings.SplitSeq(policy, ";") {
		name, sources, _ := strings.Cut(strings.TrimSpace(directive), " ")
		directives[name] = sources
	}
	sources := cmp.Or(directives["script-src-elem"], directives["script-src"], directives["default-src"], "'self'")
	return strings.Contains(sources, "'self'") && !strings.Contains(sources, "'strict-dynamic'")
}

func TestWebKitHasTheProbeBeforeAPagesOwnScripts(t *testing.T) {
	const page = `<!doctype html><html lang="de"><script src="first.js"></script><form method="post"><button>Send</button></form>`
	s, w := newSite(t, nil), newWebKit(t)
	s.setIntercept(func(w http.ResponseWriter, r *http.Request) bool {
		if r.URL.Path == "/first.js" {
			w.Header().Set("Content-Type", "text/javascript")
			_, _ = io.WriteString(w, "window.found = typeof query")
			return true
		}
		w.Header().Set("Content-Type", "text/html")
		w.Header().Set("Content-Encoding", "gzip")
		zipper := gzip.NewWriter(w)
		_, _ = io.WriteString(zipper, page+r.Method)
		_ = zipper.Close()
		return true
	})
	const state = "[found, document.compatMode, document.documentElement.lang, document.scripts.length, violations]"
	want := []any{"function", "CSS1Compat", "de", 1.0, []any{}}
	w.visit(strings.Replace(s.url, "site.test", "service.test", 1) + "/")
	assert.Equal(t, want, w.eval(state))
	w.click("button")
	w.await("document.body.textContent.endsWith('POST')")
	assert.Equal(t, want, w.eval(state))
	assert.Equal(t, page+"GET", w.eval("fetch('', {headers: {Accept: 'text/html'}}).then((reply) => reply.text())"))
}

func TestWebKitsProxyRefusesOtherHosts(t *testing.T) {
	s := newSite(t, nil)
	client := http.Client{Transport: &http.Transport{Proxy: http.ProxyURL(&url.URL{Host: startLoopbackProxy(t)})}}
	for host, status := range map[string]int{"site.test": http.StatusOK, "other.test": http.StatusForbidden} {
		response, err := client.Get(strings.Replace(s.url, "site.test", host, 1) + "/")
		require.NoError(t, err)
		require.NoError(t, response.Body.Close())
		assert.Equal(t, status, response.StatusCode, host)
	}
}
