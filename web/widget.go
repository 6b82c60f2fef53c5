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
	"time"

	"github.com/captcha/captcha/challenge"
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
		view.NoticeKey, view.Wait = v.noticeKey(), problemOf(v.err).RetryAfter
	} else if v = new(verdict); h.options.Skip != nil && h.options.Skip(r, scope) {
		return ""
	}
	view.Options.Kind = cmp.Or(view.Options.Kind, h.firstOffered(r, scope))
	if !view.Options.ScriptOnly {
		var err error
		if view.Plain, err = h.plainForm(r, &view, v, language); err != nil {
			h.report(r, err)
			p := problemOf(err)
			view.Trouble = view.Say(reasonUnavailable)
			if p.Reason == reasonRateLimited || p.Reason == reasonNoFallback {
				view.Trouble = view.Say(p.Reason, p.RetryAfter)
			} else if errors.As(err, new(unknownInputError)) {
				view.Trouble = view.Say("unknown_input")
			}
		}
	}
	var html strings.Builder
	if err := h.plain().ExecuteTemplate(&html, "widget", view); err != nil {
		h.report(r, fmt.Errorf("web: writing the widget: %w", err))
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

// plainView is a challenge as the plain form shows it.
type plainView struct {
	challenge.Challenge
	Class, Media   string
	Screens        []string
	Sides, Choices []string
	Offers         []offer
}

func (h *Handler) plainForm(r *http.Request, view *widgetView, v *verdict, language string) (*plainView, error) {
	scope, err := h.scopeFor(r, view.Scope)
	if err != nil {
		return nil, err
	}
	kinds, err := h.plainKinds(r, h.manager.Kinds(scope), view.Options.Kind)
	if err != nil {
		return nil, err
	}
	price := h.options.Price
	if len(kinds) == 0 || price != nil && !price.hasFallbacks() {
		return nil, nil
	}
	// Nobody should solve a puzzle only to hear that it cannot count.
	if price != nil && (errors.Is(v.err, ErrNoFallback) || price.overdrawn(h.ledger.nextFallback(r.Context(), h.settings.Now(), h.ClientAddr(r))) != "") {
		return nil, h.noFallback()
	}
	if err := h.admit(h.issues, r); err != nil {
		return nil, err
	}
	c, puzzle, err := h.resume(r, v, language)
	if err != nil {
		return nil, err
	}
	if c == nil {
		kind := kinds[max(0, slices.Index(kinds, cmp.Or(v.proof.kind, view.Options.Kind)))]
		if c, err = h.manager.Issue(r.Context(), challenge.Request{Scope: scope, Kind: kind, Language: language}); err != nil {
			return nil, err
		}
		if !isTyped(c.Prompt) { // its input varies with the seed
			return nil, checkInput(kind, c.Prompt)
		}
	}
	plain := &plainView{
		Challenge: *c, Class: mediaClass(c.Prompt), Media: h.options.Endpoint + mediaPath(c.ID),
		Offers: h.wording.offers(kinds, language),
	}
	if grid := c.Prompt.Grid; grid != nil {
		plain.Sides, plain.Choices = []string{"top", "bottom", "left", "right"}, strings.Split(grid.Choices, "")
	}
	if plain.Class == "text" {
		plain.Screens, err = h.screens(r, c.ID, puzzle)
	}
	return plain, err
}

// resume returns the challenge that a refused plain form goes on with, if any:
// the next of its series, or after an empty answer the same one.
func (h *Handler) resume(r *http.Request, v *verdict, language string) (*challenge.Challenge, challenge.Puzzle, error) {
	var c challenge.Challenge
	switch {
	case v.next != nil:
		c = *v.next
	case v.err != nil && v.noticeKey() == reasonEmpty:
		c.ID, c.ExpiresAt = v.proof.id, time.Unix(v.proof.until, 0)
	default:
		return nil, nil, nil
	}
	puzzle, err := h.manager.Puzzle(r.Context(), c.ID)
	if errors.Is(err, challenge.ErrStore) {
		return nil, nil, err
	} else if err != nil {
		return nil, nil, nil
	}
	if c.Prompt = puzzle.Prompt(); c.Prompt.Work != nil || !isTyped(c.Prompt) {
		return nil, nil, nil
	}
	if localized, ok := puzzle.(challenge.Localized); ok && language != "" {
		c.Prompt = localized.PromptIn(language)
	}
	return &c, puzzle, nil
}

func (h *Handler) screens(r *http.Request, id string, puzzle challenge.Puzzle) (screens []string, err error) {
	if puzzle == nil {
		if puzzle, err = h.manager.Puzzle(r.Context(), id); err != nil {
			return nil, err
		}
	}
	text, err := render(puzzle)
	return strings.Split(string(text), "\f"), err
}
