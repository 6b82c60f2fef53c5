package captcha_test

import (
	"io/fs"
	"os"
	"path"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const index = "docs/README.md"

var (
	fencedCode  = regexp.MustCompile("(?ms)^```.*?^```$")
	inlineCode  = regexp.MustCompile("`[^`\n]*`")
	link        = regexp.MustCompile(`\]\(([^)\s]+)\)|<img [^>]*src="([^"]+)"`)
	heading     = regexp.MustCompile(`(?m)^#+ (.+)$`)
	notInAnchor = regexp.MustCompile(`[^\pL\pN _-]`)
	namedPage   = regexp.MustCompile(`\bdocs/[\w/-]+\.md`)
)

// projectFiles returns the text of the files with one of the extensions, by path.
func projectFiles(t *testing.T, extensions ...string) map[string]string {
	files := map[string]string{}
	require.NoError(t, fs.WalkDir(os.DirFS("."), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && (entry.Name() == "node_modules" || name != "." && entry.Name()[0] == '.') {
			return fs.SkipDir
		}
		for _, extension := range extensions {
			if err == nil && path.Ext(name) == extension {
				var data []byte
				data, err = os.ReadFile(name)
				files[name] = strings.ReplaceAll(string(data), "\r\n", "\n")
			}
		}
		return err
	}))
	return files
}

// linksOf returns the page's links into the project, each from the root and with any anchor.
func linksOf(name, page string) (targets []string) {
	prose := inlineCode.ReplaceAllString(fencedCode.ReplaceAllString(page, ""), "")
	for _, match := range link.FindAllStringSubmatch(prose, -1) {
		if target := match[1] + match[2]; target[0] == '#' {
			targets = append(targets, name+target)
		} else if !strings.Contains(target, "://") {
			targets = append(targets, path.Join(path.Dir(name), target))
		}
	}
	return targets
}

// anchorsOf names the headings as GitHub does.
func anchorsOf(page string) (anchors []string) {
	for _, match := range heading.FindAllStringSubmatch(fencedCode.ReplaceAllString(page, ""), -1) {
		anchors = append(anchors, strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-"))
	}
	return anchors
}

func TestEveryLinkLeadsSomewhere(t *testing.T) {
	pages := projectFiles(t, ".md")
	require.Contains(t, pages, "README.md")
	for name, page := range pages {
		for _, target := range linksOf(name, page) {
			file, anchor, hasAnchor := strings.Cut(target, "#")
			_, err := os.Stat(file)
			if assert.NoError(t, err, name) && hasAnchor {
				assert.Contains(t, anchorsOf(pages[file]), anchor, "%s links to %s", name, target)
			}
		}
	}
	for name, source := range projectFiles(t, ".go", ".js", ".c", ".py", ".conf") {
		for _, page := range namedPage.FindAllString(source, -1) {
			assert.FileExists(t, page, name)
		}
	}
}

func TestTheIndexHasEveryPageAndEveryPictureIsShown(t *testing.T) {
	pages := projectFiles(t, ".md")
	var all []string
	for name, page := range pages {
		all = append(all, linksOf(name, page)...)
		if strings.HasPrefix(name, "docs/") && name != index {
			assert.Contains(t, linksOf(index, pages[index]), name)
		}
	}
	pictures, err := fs.Glob(os.DirFS("."), "docs/img/*")
	require.NoError(t, err)
	assert.Subset(t, all, pictures)
}
