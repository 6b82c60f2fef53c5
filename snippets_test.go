package captcha_test

import (
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// snippet matches a block of Go, and the comment that may name the file it is taken from.
var snippet = regexp.MustCompile("(?ms)^(?:<!-- from (\\S+) -->\n)?```go\n(.*?)^```$")

var importLine = regexp.MustCompile(`(?m)^import .*$`)

// otherImports are what snippets use beside the project's public packages.
const otherImports = `bytes context crypto/rand database/sql encoding/json errors fmt html/template image io log log/slog net net/http
net/netip net/url os strings testing time github.com/redis/go-redis/v9 github.com/jackc/pgx/v5/stdlib
github.com/stretchr/testify/assert github.com/stretchr/testify/require golang.org/x/crypto/ssh`

// surroundings are the names that a fragment may take for granted.
const surroundings = `
var (
	ctx context.Context; t *testing.T; err error
	w http.ResponseWriter; r *http.Request; mux *http.ServeMux; page *template.Template; signup, form http.Handler
	guard *web.Handler; manager *challenge.Manager; shared *store.Memory
	kind, letters, picture, speech, work challenge.Kind; puzzle challenge.Puzzle; seed challenge.Seed; c *challenge.Challenge
	id, answer, client, other string
	conn net.Conn; config *ssh.ServerConfig
	checkPassword func(ssh.ConnMetadata, []byte) (*ssh.Permissions, error)
	sessionHash func(*http.Request) string; isSignedIn func(*http.Request) bool
	checkLogin func(*http.Request, string, string) (bool, error); startSession func(http.ResponseWriter, *http.Request, string); loginPage http.Handler
	newStore func(*testing.T) store.Store
)
type Dice struct{ challenge.Kind }
type DiceOptions struct{ Count int }
func NewDice(*DiceOptions) (Dice, error) { return Dice{}, nil }
`

// goList runs "go list" in the workspace, which has the command line and the drivers, even under GOWORK=off.
func goList(t *testing.T, args ...string) []string {
	list := exec.Command("go", append([]string{"list"}, args...)...)
	list.Env = append(os.Environ(), "GOWORK=auto")
	out, err := list.Output()
	require.NoError(t, err)
	return strings.Split(strings.TrimSpace(string(out)), "\n")
}

// compiler checks snippets against the compiled packages.
type compiler struct {
	files    *token.FileSet
	importer types.Importer
	imports  string // of every package that a fragment may use
}

func newCompiler(t *testing.T) *compiler {
	paths := strings.Fields(otherImports)
	for _, own := range goList(t, "-f", `{{if ne .Name "main"}}{{.ImportPath}}{{end}}`, "./...") {
		if own != "" && !strings.Contains(own, "/internal/") && !strings.Contains(own, "/tools/") {
			paths = append(paths, own)
		}
	}
	c, exports := &compiler{files: token.NewFileSet()}, map[string]string{}
	for _, line := range goList(t, append([]string{"-export", "-f", "{{.ImportPath}} {{.Export}}"}, paths...)...) {
		path, file, _ := strings.Cut(line, " ")
		exports[path] = file
		c.imports += fmt.Sprintf("import %q; ", path)
	}
	c.importer = importer.ForCompiler(c.files, "gc", func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) })
	return c
}

// check returns the faults of a whole file, of declarations or of statements. A
// fragment may leave names unused, and its imports stand outside it.
func (c *compiler) check(code string) (faults []string) {
	whole, source := strings.HasPrefix(code, "package "), code
	if !whole {
		code = importLine.ReplaceAllString(code, "")
		if !strings.HasPrefix(code, "func ") && !strings.HasPrefix(code, "type ") {
			code = "func _() {\n" + code + "}"
		}
		source = "package p; " + c.imports + surroundings + code
	}
	file, err := parser.ParseFile(c.files, "snippet", source, 0)
	if err != nil {
		return []string{err.Error()}
	}
	config := types.Config{Importer: c.importer, Error: func(err error) {
		if whole || !strings.Contains(err.Error(), "not used") {
			faults = append(faults, err.Error())
		}
	}}
	_, _ = config.Check("p", c.files, []*ast.File{file}, nil) // Error has seen them all
	return faults
}

func TestEveryGoSnippetCompiles(t *testing.T) {
	c, count := newCompiler(t), 0
	require.NotEmpty(t, c.check("guard.Protect(1)\n"), "a wrong call is a fault")
	squeeze := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	for name, page := range projectFiles(t, ".md") {
		for _, match := range snippet.FindAllStringSubmatch(page, -1) {
			count++
			from, code := match[1], match[2]
			if from == "" {
				assert.Empty(t, c.check(code), "%s:\n%s", name, code)
				continue
			}
			// That file is built with its own module.
			source, err := os.ReadFile(from)
			require.NoError(t, err, name)
			assert.True(t, strings.Contains(squeeze(string(source)), squeeze(code)), "%s has code that %s lacks:\n%s", name, from, code)
		}
	}
	assert.Greater(t, count, 30)
}
