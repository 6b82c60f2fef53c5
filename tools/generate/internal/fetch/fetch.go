// Package fetch unpacks the packages that embedded assets are built from. It
// uses the machine's own npm, apt and go, and keeps what it unpacks in the
// user's cache folder.
package fetch

import (
	"encoding/json"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
)

// Npm returns the folder of an npm package, given as "name@version".
func Npm(spec string) (string, error) {
	return unpack(spec, []string{"npm", "pack", "--silent", spec}, func(archive, dir string) []string {
		return []string{"tar", "-xzf", archive, "--strip-components=1", "-C", dir}
	})
}

// Debian returns the root of a Debian package's files, given as "name=version".
func Debian(spec string) (string, error) {
	return unpack(spec, []string{"apt-get", "download", spec}, func(archive, dir string) []string {
		return []string{"dpkg-deb", "--extract", archive, dir}
	})
}

// GoModule returns the folder of a Go module, given as "path@version".
func GoModule(spec string) (string, error) {
	out, err := run(os.TempDir(), "go", "mod", "download", "-json", spec)
	if err != nil {
		return "", err
	}
	var module struct{ Dir string }
	err = json.Unmarshal(out, &module)
	return module.Dir, err
}

func unpack(spec string, download []string, extract func(archive, dir string) []string) (string, error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", err
	}
	cache = filepath.Join(cache, "captcha-assets")
	dir := filepath.Join(cache, url.QueryEscape(spec))
	if _, err := os.Stat(dir); err == nil {
		return dir, nil
	}
	if err := os.MkdirAll(cache, 0o755); err != nil {
		return "", err
	}
	work, err := os.MkdirTemp(cache, "work")
	if err != nil {
		return "", err
	}
	defer func() { _ = os.RemoveAll(work) }()
	if _, err := run(work, download...); err != nil {
		return "", err
	}
	archives, err := os.ReadDir(work)
	if err != nil || len(archives) != 1 {
		return "", fmt.Errorf("%s did not download as one archive", spec)
	}
	// Renamed only once whole, so that a failed run leaves nothing half unpacked.
	staged := filepath.Join(work, "files")
	if err := os.Mkdir(staged, 0o755); err != nil {
		return "", err
	}
	if _, err := run(work, extract(filepath.Join(work, archives[0].Name()), staged)...); err != nil {
		return "", err
	}
	return dir, os.Rename(staged, dir)
}

func run(dir string, command ...string) ([]byte, error) {
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Dir, cmd.Stderr = dir, os.Stderr
	out, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("%q: %w", command, err)
	}
	return out, nil
}
