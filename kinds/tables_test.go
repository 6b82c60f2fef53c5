package kinds_test

import (
	"encoding/json"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/internal/lang"
	"github.com/captcha/captcha/internal/testkit"
	"github.com/captcha/captcha/kinds"
)

// builtinTables returns the wording of the widget, the case notes, the SSH guard
// and every kind in the registry, by where it is written. It reads the source,
// since packages export no table and a catalog fills a gap with English.
func builtinTables(t *testing.T) map[string]lang.Table {
	widget := lang.Table{}
	for _, file := range testkit.Must(filepath.Glob("../web/messages/*.json"))(t) {
		var text map[string]string
		require.NoError(t, json.Unmarshal(testkit.Must(os.ReadFile(file))(t), &text), file)
		widget[strings.TrimSuffix(filepath.Base(file), ".json")] = text
	}
	tables := map[string]lang.Table{"web/messages": widget}

	files := []string{"../internal/lang/casenote.go", "../terminal/sshauth/messages.go"}
	for _, name := range kinds.Builtin().Names() {
		files = append(files, filepath.Join("..", name, "messages.go"))
	}
	for _, file := range files {
		positions, before := token.NewFileSet(), len(tables)
		ast.Inspect(testkit.Must(parser.ParseFile(positions, file, nil, 0))(t), func(node ast.Node) bool {
			if table := tableOf(node); table["en"] != nil {
				tables[positions.Position(node.Pos()).String()] = table
			}
			return true
		})
		require.Greater(t, len(tables), before, "%s has no table", file)
	}
	return tables
}

// tableOf reads a literal whose elements are `"tag": texts` or `{"tag", texts...}`.
func tableOf(node ast.Node) lang.Table {
	literal, ok := node.(*ast.CompositeLit)
	if !ok {
		return nil
	}
	table := lang.Table{}
	for _, element := range literal.Elts {
		switch row := element.(type) {
		case *ast.KeyValueExpr:
			table[stringOf(row.Key)] = textsOf(row.Value)
		case *ast.CompositeLit:
			if len(row.Elts) > 0 {
				table[stringOf(row.Elts[0])] = textsOf(&ast.CompositeLit{Elts: row.Elts[1:]})
			}
		}
	}
	return table
}

// textsOf returns the strings in an expression, by their keys or else their places.
func textsOf(expression ast.Expr) map[string]string {
	texts := map[string]string{}
	ast.Inspect(expression, func(node ast.Node) bool {
		if pair, ok := node.(*ast.KeyValueExpr); ok {
			texts[types.ExprString(pair.Key)] = stringOf(pair.Value)
			return false
		}
		if text := stringOf(node); text != "" {
			texts[strconv.Itoa(len(texts))] = text
		}
		return true
	})
	return texts
}

// stringOf is "" for all but a string literal.
func stringOf(node ast.Node) (text string) {
	if literal, ok := node.(*ast.BasicLit); ok && literal.Kind == token.STRING {
		text, _ = strconv.Unquote(literal.Value) // the parser has accepted it
	}
	return text
}
