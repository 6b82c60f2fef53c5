package captcha_test

import (
	"cmp"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/kinds"
)

const module = "github.com/captcha/captcha"

// layers reads the picture in docs/architecture.md: the top folders of each
// layer, from the top down. KINDS stands for the registry's.
func layers(t *testing.T) (all [][]string) {
	page, err := os.ReadFile("docs/architecture.md")
	require.NoError(t, err)
	for _, row := range regexp.MustCompile(`(?m)^│ [a-z ]+? +│ (.+?) *│$`).FindAllStringSubmatch(string(page), -1) {
		all = append(all, strings.Fields(strings.Replace(row[1], "KINDS", strings.Join(kinds.Builtin().Names(), " "), 1)))
	}
	return all
}

// packages maps each package of the library and the command line, by its folder, to a list that "go list" has for it.
func packages(t *testing.T, list string) map[string][]string {
	byFolder := map[string][]string{}
	for _, line := range goList(t, "-f", `{{.ImportPath}} {{join .`+list+` " "}}`, "./...", "./cmd/...") {
		paths := strings.Fields(line)
		folder, _ := folderOf(paths[0])
		byFolder[folder] = paths[1:]
		_, err := os.ReadDir(folder) // so that "go test" does not answer from its cache once a file there changes
		require.NoError(t, err)
	}
	return byFolder
}

func folderOf(importPath string) (folder string, ours bool) {
	rest, ours := strings.CutPrefix(importPath, module)
	return cmp.Or(strings.TrimPrefix(rest, "/"), "."), ours
}

// place finds the longest entry of the picture that is the folder or holds it.
func place(layers [][]string, folder string) (depth int, entry string) {
	for i, layer := range layers {
		for _, candidate := range layer {
			if len(candidate) > len(entry) && strings.HasPrefix(folder+"/", candidate+"/") {
				depth, entry = i, candidate
			}
		}
	}
	return depth, entry
}

func TestImportsRunDownThePicture(t *testing.T) {
	picture := layers(t)
	for folder, imports := range packages(t, "Imports") {
		depth, entry := place(picture, folder)
		require.NotEmpty(t, entry, "%s is not in the picture", folder)
		for _, path := range imports {
			if imported, ours := folderOf(path); ours {
				importedDepth, importedEntry := place(picture, imported)
				assert.True(t, importedDepth > depth || importedEntry == entry, "%s imports %s, which is not below it", folder, imported)
			}
		}
	}
}

func TestInternalIsSmallAndShared(t *testing.T) {
	users := map[string]map[string]bool{}
	for _, list := range []string{"Imports", "TestImports", "XTestImports"} {
		for folder, imports := range packages(t, list) {
			top, _, _ := strings.Cut(folder, "/")
			for _, path := range imports {
				if imported, _ := folderOf(path); strings.HasPrefix(path, module+"/internal/") && imported != folder {
					if users[imported] == nil {
						users[imported] = map[string]bool{}
					}
					users[imported][top] = true
				}
			}
		}
	}
	// The parts of a front end are there for any front to use, so one user is enough. Their list is closed.
	for _, part := range strings.Fields("front/body front/clientaddr front/price front/problem front/ratelimit state/detach state/hooks state/seal state/window") {
		assert.Contains(t, users, "internal/"+part)
		delete(users, "internal/"+part)
	}
	assert.LessOrEqual(t, len(users), 11)
	for folder, tops := range users {
		assert.Greater(t, len(tops), 1, "%s has one user, and belongs under it", folder)
	}
}

// What a package imports ends up in every program that uses it.
func TestImportersLinkOnlyWhatTheyUse(t *testing.T) {
	heavy := []string{"database/sql", "github.com/redis/", "modernc.org/", "github.com/prometheus/", "golang.org/x/crypto/ssh", "testing"}
	forbidden := map[string][]string{
		".": heavy, "web": heavy, "terminal": heavy, "examples/gallery": heavy,
		"store/sqlstore": {"github.com/jackc/", "github.com/go-sql-driver/", "modernc.org/"},
	}
	for _, light := range append(kinds.Builtin().Names(), "challenge", "kinds", "store", "raster") {
		forbidden[light] = append([]string{"net/http"}, heavy...)
	}
	for _, policy := range []string{"login", "internal/front/price", "internal/front/ratelimit", "internal/state/window"} {
		forbidden[policy] = append([]string{"net/http"}, heavy...)
	}
	dependencies := packages(t, "Deps")
	for folder, prefixes := range forbidden {
		require.Contains(t, dependencies, folder)
		for _, path := range dependencies[folder] {
			barred := slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(path, prefix) })
			assert.False(t, barred, "%s links %s", folder, path)
		}
	}
}

// An importer's "go mod tidy" also fetches what the tests of its imports need.
func TestTidyingFetchesNoDriver(t *testing.T) {
	inPackage, outside := packages(t, "TestImports"), packages(t, "XTestImports")
	for _, path := range append(packages(t, "Deps")["."], module) {
		if folder, ours := folderOf(path); ours {
			assert.NotRegexp(t, "redis|sql|testserver|prometheus", strings.Join(append(inPackage[folder], outside[folder]...), " "), folder)
		}
	}
}
