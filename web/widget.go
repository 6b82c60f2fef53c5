package web

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"html/template"
	"net/http"
	"slices"
	"strings"

	"github.com/captcha/captcha/internal/front/problem"
	"github.com/captcha/captcha/internal/lang"
)

// WidgetOptions configure one widget. Each zero field means the default.
type WidgetOptions struct {
	// Kind is the kind to show first. Default: the first on offer.
	Kind string
	// Language is a BCP 47 tag. Default: the page's for the widget, and the
	// request's Accept-Language for the plain form.
	Language string
	// Theme is "light", "dark", or "auto" for the visitor's preference.
	// Default: the page's color-scheme.
	Theme string
	// InteractionOnly shows nothing until there is something for the visitor to do.
	InteractionOnly bool
	// Nonce goes on the script element, for a Content-Security-Policy that asks for one.
	Nonce string
	// Headers go with each of the widget's requests, as for CSRF middleware. They
	// are written into the page.
	Headers *http.Header
	// Credentials sends cookies to a handler on another origin too.
	Credentials bool
	// ScriptOnly leaves out the plain form. The result is then the same for all
	// visitors, costs the store nothing, and may be cached.
	ScriptOnly bool
}

// Widget returns the HTML that goes inside a form guarded by [Handler.Protect]
// with the same scope: the script, the <captcha-widget> element, and a plain
// form for browsers without JavaScript. The plain form holds a live challenge,
// so send the page with Cache-Control: no-store. It is left out of the reply to a
// request that a script made.
//
// If Protect refused r, the HTML says why. If [Options.Skip] waives the
// challenge, it is empty.
func (h *Handler) Widget(r *http.Request, scope string, options *WidgetOptions) template.HTML {
	return h.widget(r, scope, options, false)
}

func (h *Handler) widget(r *http.Request, scope string, options *WidgetOptions, isLogin bool) template.HTML {
	view := widgetView{Endpoint: h.options.Endpoint, Field: h.options.Field, Scope: scope, Priced: h.options.Price != nil}
	if options != nil {
		view.Options = *options
	}
	view.Options.ScriptOnly = view.Options.ScriptOnly || isFromScript(r)
	if view.Options.Headers != nil {
		view.Headers = headersAsJSON(*view.Options.Headers)
	}
	language := languageOf(r, view.Options.Language)
	view.phrasebook = phrasebook{h.wording.Pick(language)}

	v := verdictOf(r)
	if v.err != nil && v.handler == h && v.scope == scope {
		view.NoticeKey, view.Wait = v.noticeKey(), problem.Of(v.err).RetryAfter
	} else if v = new(verdict); h.skips(r, scope, isLogin) {
		return ""
	}
	view.Options.Kind = cmp.Or(view.Options.Kind, h.firstOffered(r, scope))
	if !view.Options.ScriptOnly {
		var err error
		if view.Plain, err = h.plainForm(r, &view, v, language); err != nil {
			h.reportFault(r, err)
			p := problem.Of(err)
			view.Trouble = view.Say(problem.Unavailable)
			if p.Reason == problem.RateLimited || p.Reason == problem.NoFallback || p.Reason == problem.Denied {
				view.Trouble = view.Say(p.Reason, p.RetryAfter)
			} else if errors.As(err, new(unknownInputError)) {
				view.Trouble = view.Say("unknown_input")
			}
		}
	}
	var html strings.Builder
	if err := h.templates().ExecuteTemplate(&html, "widget", view); err != nil {
		h.reportFault(r, fmt.Errorf("web: writing the widget: %w", err))
	}
	return template.HTML(html.String())
}

func headersAsJSON(headers http.Header) string {
	joined := map[string]string{}
	for name, values := range headers {
		joined[name] = strings.Join(values, ", ")
	}
	text, _ := json.Marshal(joined) // strings always marshal
	return string(text)
}

// firstOffered names a scope's default kind where the script, which has the list
// of all kinds, would keep room for another.
func (h *Handler) firstOffered(r *http.Request, asked string) string {
	if h.settings.Offer == nil || h.options.Price != nil {
		return ""
	}
	scope, err := h.scopeFor(r, asked)
	if err != nil {
		return ""
	}
	if offered := h.manager.Kinds(scope); len(offered) > 0 && offered[0] != h.settings.Kinds[0].Name() {
		return offered[0]
	}
	return ""
}

// isFromScript reports whether a page's script made r. Its visitor needs no plain
// form, and libraries that parse a reply themselves bring <noscript> to life.
// Browsers say so only over HTTPS, so the libraries' own headers count too.
func isFromScript(r *http.Request) bool {
	return r.Header.Get("Sec-Fetch-Dest") == "empty" || slices.ContainsFunc(
		[]string{"HX-Request", "HX-History-Restore-Request", "Turbo-Frame", "X-Turbo-Request-Id", "X-Up-Version"},
		func(name string) bool { return r.Header.Get(name) != "" })
}

func parsePlainTemplates() *template.Template {
	count := template.FuncMap{"ordinal": func(index int) int { return index + 1 }}
	return template.Must(template.New("").Funcs(count).ParseFS(files, "plain/*.html"))
}

// phrasebook gives templates the wording of one language.
type phrasebook struct{ *lang.Language }

// Say returns a message with its numbers filled in.
func (p phrasebook) Say(key string, numbers ...int) string { return fill(p.Text(key), numbers...) }

// widgetView is the data of the template "widget".
type widgetView struct {
	phrasebook
	Options                WidgetOptions
	Endpoint, Field, Scope string
	NoticeKey, Headers     string
	Wait                   int
	Priced                 bool
	Plain                  *plainView // nil if every kind on offer needs a script
	Trouble                string     // why there is no challenge to show
}
