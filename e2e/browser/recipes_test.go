package browser

import (
	"encoding/base64"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/testkit"
)

// codeUnder returns the first block of code under a heading of a page in docs/.
func codeUnder(t *testing.T, page, heading string) string {
	text := challenge.Must(os.ReadFile("../../docs/" + page))
	match := regexp.MustCompile("(?s)\n#+ " + regexp.QuoteMeta(heading) + "\n.*?```\\w+\n(.*?)```").FindSubmatch(text)
	require.NotNil(t, match, heading)
	return string(match[1])
}

func recipe(t *testing.T, heading string) string { return codeUnder(t, "guides/recipes.md", heading) }

// project is a user's folder with the npm package installed, beside the tests' libraries.
type project struct {
	t   *testing.T
	dir string
}

func newProject(t *testing.T) project {
	p := project{t, t.TempDir()}
	libraries := challenge.Must(filepath.Abs(testkit.File(t, "npm's libraries (run .ci/web)", modules)))
	require.NoError(t, os.Symlink(libraries, filepath.Join(p.dir, "node_modules")))
	p.dir = filepath.Join(p.dir, "app")
	require.NoError(t, os.Mkdir(p.dir, 0o700))
	p.write("package.json", `{"type": "module"}`)
	return p
}

func (p project) installWidget() project {
	npm := testkit.Program(p.t, "npm")
	archive := p.run(npm, "pack", "--silent", "--offline", challenge.Must(filepath.Abs("../../bindings/npm")))
	p.run(npm, "install", "--offline", "--no-audit", "--no-fund", "./"+strings.TrimSpace(archive))
	return p
}

func (p project) write(name, text string) {
	require.NoError(p.t, os.WriteFile(filepath.Join(p.dir, name), []byte(text), 0o600))
}

func (p project) try(program string, args ...string) (string, error) {
	command := exec.Command(program, args...)
	command.Dir, command.Env = p.dir, append(os.Environ(), "npm_config_update_notifier=false")
	output, err := command.CombinedOutput()
	return string(output), err
}

func (p project) run(program string, args ...string) string {
	output, err := p.try(program, args...)
	require.NoError(p.t, err, output)
	return output
}

// bundle returns a script element with a source file and all that it imports.
func (p project) bundle(name, source string) string {
	p.write(name, source)
	script := p.run("../node_modules/.bin/esbuild", name, "--bundle", "--minify-whitespace", "--jsx=automatic", "--log-level=error",
		"--alias:vue=vue/dist/vue.esm-bundler.js")
	return `<script src="data:text/javascript;base64,` + base64.StdEncoding.EncodeToString([]byte(script)) + `"></script>`
}

// signUpTwice is refused a name and sends another, with a puzzle each time or with work alone.
func signUpTwice(t *testing.T, b *tab, html string, prepare func(*stack)) {
	for name, change := range map[string]func(*setup){"puzzle": nil, "work": withWork} {
		t.Run(name, func(t *testing.T) {
			b.t = t
			s := newStack(t, change)
			if prepare != nil {
				prepare(s)
			}
			w := s.show(b, html)
			for i, name := range []string{"taken", "taken", "free"} {
				w.retype(name)
				if change == nil {
					w.enterByMouse()
				}
				w.click(".send")
				w.awaitReply(i + 1)
			}
			s.assertActs(t, "taken", "taken", "free")
			assert.Empty(t, evaluate[[]string](b, "events.filter((event) => /^(fail|error)/.test(event))"))
		})
	}
}

func TestRecipeOfFetch(t *testing.T) { signUpTwice(t, newTab(t), recipe(t, "fetch"), nil) }

func TestRecipeOfHtmx(t *testing.T) {
	b, onForm := newTab(t), recipe(t, "htmx")
	const attributes = ` hx-post="/signup" hx-target="next output"`
	onButton := strings.Replace(strings.Replace(onForm, attributes, "", 1), "<button", "<button"+attributes, 1)
	for version, script := range map[string]string{
		"2": `<meta name="htmx-config" content='{"responseHandling": [{"code": "...", "swap": true}]}'>` + library(t, "htmx2/dist/htmx.js"),
		"4": library(t, "htmx.org/dist/htmx.js"),
	} {
		for place, html := range map[string]string{
			"form": onForm, "button": onButton, "plain button": strings.Replace(onButton, "<button", `<button type="button"`, 1),
		} {
			t.Run(version+" on the "+place, func(t *testing.T) { signUpTwice(t, b, script+html, nil) })
		}
	}
}

// wholePages answers as Turbo and Unpoly expect: a page for a failure, and a redirect after a success.
func wholePages(s *stack) {
	s.mux.HandleFunc("GET /done", func(w http.ResponseWriter, r *http.Request) {
		s.writePage(w, r, http.StatusOK, r.URL.Query().Get("text"))
	})
	s.answer = func(w http.ResponseWriter, r *http.Request, status int, text string) {
		if status == http.StatusOK {
			http.Redirect(w, r, "/done?text="+strings.ReplaceAll(text, " ", "+"), http.StatusSeeOther)
		} else {
			s.writePage(w, r, status, text)
		}
	}
}

func TestRecipeOfTurbo(t *testing.T) {
	b, turbo, form := newTab(t), library(t, "@hotwired/turbo/dist/turbo.es2017-umd.js"), recipe(t, "Turbo")+"<output></output>"
	for name, html := range map[string]string{
		"drive": turbo + "<body>" + form,
		"morph": `<meta name="turbo-refresh-method" content="morph">` + turbo + "<body>" + form,
		"frame": turbo + `<turbo-frame id="f">` + form + "</turbo-frame>",
	} {
		t.Run(name, func(t *testing.T) { signUpTwice(t, b, html, wholePages) })
	}
}

func TestRecipeOfUnpoly(t *testing.T) {
	signUpTwice(t, newTab(t), library(t, "unpoly/unpoly.js")+recipe(t, "Unpoly"), wholePages)
}

func TestRecipeOfVue(t *testing.T) {
	signUpTwice(t, newTab(t), `<div id="app"></div>`+newProject(t).installWidget().bundle("app.js", recipe(t, "Vue")), nil)
}

func TestRecipeOfReact(t *testing.T) {
	b, p := newTab(t), newProject(t).installWidget()
	p.write("SignUp.tsx", recipe(t, "React 19"))

	typeCheck := []string{"--noEmit", "--strict", "--jsx", "react-jsx", "--module", "nodenext", "--types", "react"}
	p.write("wrong.tsx", `import '@captcha/captcha-widget/react';
		export const token: Promise<string> | undefined = document.querySelector('captcha-widget')?.verify();
		// @ts-expect-error
		export const a = <captcha-widget theme="sepia" />;
		// @ts-expect-error
		export const b = <captcha-widget oncaptcha-pass={(event) => event.detail.tokken} />;`)
	p.run("../node_modules/.bin/tsc", append(typeCheck, "SignUp.tsx", "wrong.tsx")...)

	p.run("../node_modules/.bin/esbuild", "SignUp.tsx", "--jsx=automatic", "--outfile=SignUp.js")
	p.write("server.js", `import { createElement } from 'react'; import { renderToString } from 'react-dom/server';
		import SignUp from './SignUp.js'; process.stdout.write(renderToString(createElement(SignUp)));`)
	rendered := p.run(testkit.Program(t, "node"), "server.js")
	require.Contains(t, rendered, `<captcha-widget scope="signup">`)

	signUpTwice(t, b, `<div id="app">`+rendered+`</div>`+p.bundle("client.jsx", `
		import { StrictMode } from 'react'; import { hydrateRoot } from 'react-dom/client'; import SignUp from './SignUp.tsx';
		hydrateRoot(document.getElementById('app'), <StrictMode><SignUp /></StrictMode>);`), nil)
	assert.Empty(t, b.consoleErrors(), "it hydrates without a mismatch")

	b.t = t
	w := newStack(t, withWork).show(b, `<div id="app"></div>`+p.bundle("state.jsx", `
		import '@captcha/captcha-widget'; import { useState } from 'react'; import { createRoot } from 'react-dom/client';
		function App() {
			const [token, setToken] = useState(''), [isShown, show] = useState(true);
			return <><button onClick={() => show(false)}>Hide</button><output>{token.length}</output>
				{isShown && <captcha-widget oncaptcha-pass={({ detail }) => setToken(detail.token)} oncaptcha-reset={() => setToken('')} />}</>;
		}
		createRoot(document.getElementById('app')).render(<App />);`))
	w.await("query('output')?.textContent === '100'")
	w.click("button")
	w.await("query('output').textContent === '0' && events.join() === 'challenge,pass,reset:removed'")
}

func TestRecipesOfGoMiddleware(t *testing.T) {
	b := newTab(t)
	nosurf := recipe(t, "CSRF middleware")
	gorilla := strings.NewReplacer("nosurf.Token", "csrf.Token", "nosurf.HeaderName", `"X-CSRF-Token"`).Replace(nosurf) // as the recipe says
	for folder, code := range map[string]string{"nosurf": nosurf, "gorilla": gorilla, "gin": recipe(t, "Gin"), "echo": recipe(t, "Echo"), "chi": recipe(t, "chi")} {
		t.Run(folder, func(t *testing.T) {
			b.t = t
			source := challenge.Must(os.ReadFile("../../examples/frameworks/" + folder + "/main.go"))
			assert.Contains(t, strings.Join(strings.Fields(string(source)), " "), strings.Join(strings.Fields(code), " "))
			url := startExample(t, "frameworks/"+folder)
			w := widget{tab: b}
			w.visit(url)
			w.retype("visitor\r")
			w.await("document.body.innerText === 'Welcome, visitor'")
			if !strings.Contains(code, "Headers") {
				return
			}
			w.visit(url)
			w.run("query('captcha-widget').removeAttribute('headers')")
			w.click("[name=name]")
			w.awaitState("error")
			assert.Regexp(t, `status 40[03].* CSRF .*"headers"`, w.text(w.part(".detail")))
			assert.Contains(t, w.consoleErrors(), "CSRF")
			w.screenshot("blocked")
		})
	}
}

func TestHtmxSwapsInAFormWithNoStrayFieldsOrFetches(t *testing.T) {
	b := newTab(t)
	for _, path := range []string{"htmx2/dist/htmx.js", "htmx.org/dist/htmx.js"} {
		s := newStack(t, nil)
		s.mux.HandleFunc("/form", func(w http.ResponseWriter, r *http.Request) {
			_, _ = io.WriteString(w, `<form hx-post="/signup">`+nameField+string(s.captcha.Widget(r, "signup", nil))+sendButton+`</form>`)
		})
		w := s.show(b, library(t, path)+`<div hx-get="/form" hx-trigger="load"></div>`)
		w.enterByMouse()
		assert.Equal(t, []string{"name", "captcha-token"}, evaluate[[]string](b, "[...new FormData(query('form')).keys()]"))
		requests := strings.Join(s.requested(), " ")
		assert.Equal(t, 1, strings.Count(requests, "/media"))
		assert.NotContains(t, requests, "plain.css")
		w.click(".send")
		w.awaitReply(1)
	}
}

func TestHtmxRequestsThatAreNotTheFormsAreLeftAlone(t *testing.T) {
	s := newStack(t, nil)
	s.mux.HandleFunc("/row", func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, "reply 0:") })
	w := s.show(newTab(t), library(t, "htmx2/dist/htmx.js")+strings.Replace(plainForm, nameField, `<button type="button" id="add" hx-post="/row">Add</button>`, 1))
	w.awaitState("ready")
	w.click("#add")
	w.awaitReply(0)
}

func TestATurboRefreshByMorphingKeepsTheToken(t *testing.T) {
	s := newStack(t, nil)
	wholePages(s)
	head := `<meta name="turbo-refresh-method" content="morph">` + library(t, "@hotwired/turbo/dist/turbo.es2017-umd.js") + "<body>"
	w := s.show(newTab(t), head+formStart+nameField+"WIDGET"+sendButton+"</form><output></output>")
	w.solveByMouse()
	size := w.size()
	w.run("new Promise((done) => { addEventListener('turbo:morph', () => done(0)); Turbo.visit(location.href, {action: 'replace'}) })")
	w.await("query('captcha-widget').dataset.state === 'passed'")
	assert.Equal(t, size, w.size())
	w.click(".send")
	w.awaitReply(1)
	s.assertActs(t, "")
}
