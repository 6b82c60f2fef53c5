package optionmap

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
)

// Rebase makes the relative paths in the options start from dir.
func (m Map) Rebase(dir string) {
	for key := range m {
		if !slices.Contains([]string{"fonts", "words", "pictures", "backgrounds", "voices", "corpus"}, strings.ToLower(key)) {
			continue
		}
		paths := pathsOf(m[key])
		for i, path := range paths {
			if !filepath.IsAbs(path) {
				paths[i] = filepath.Join(dir, path)
			}
			m[key] = paths
		}
	}
}

// pathsOf returns nil unless value is a path or a list of them.
func pathsOf(value any) []string {
	paths := make([]string, 1)
	if Assign(&paths[0], value) != nil && Assign(&paths, value) != nil || slices.Contains(paths, "") {
		return nil
	}
	return paths
}

// openMaterial turns the path of a folder, or the paths of files, into what a kind reads.
func openMaterial(key string, value any) (fs.FS, error) {
	paths := pathsOf(value)
	if len(paths) == 0 {
		return nil, errors.New("want the path of a folder or a file, or a list of files")
	}
	files := &fileSet{paths: map[string]string{}}
	for _, path := range paths {
		info, err := os.Stat(path)
		name := listedName(key, path)
		switch {
		case err != nil:
			return nil, err
		case info.IsDir() && len(paths) == 1:
			return os.DirFS(path), nil
		case key == "pictures" && len(paths) == 1 && strings.EqualFold(name, "bank.txt"):
			return os.DirFS(filepath.Dir(path)), nil // a manifest stands for its folder
		case info.IsDir():
			return nil, fmt.Errorf("%q is a folder: give one folder, or any number of files", path)
		case files.paths[name] != "":
			return nil, fmt.Errorf("two files are named %q", name)
		}
		files.paths[name] = path
	}
	return files, nil
}

// listedName makes sure that a kind reads a file that was named outright: kinds
// skip hidden files and go by extension, and /usr/share/dict/words has none.
func listedName(key, path string) string {
	name := strings.TrimLeft(filepath.Base(path), ".")
	if extension := map[string]string{"words": ".txt", "corpus": ".corpus"}[key]; !strings.HasSuffix(strings.ToLower(name), extension) {
		name += extension
	}
	return name
}

// fileSet is a folder made of chosen files.
type fileSet struct {
	paths  map[string]string // by name
	opened sync.Map
}

// CheckAllRead refuses a file that was named outright, and that the kind passed over for its extension.
func CheckAllRead(options any) error {
	for key, field := range Fields(options) {
		if s, ok := field.Interface().(*fileSet); ok {
			for name, path := range s.paths {
				if _, opened := s.opened.Load(name); !opened {
					return fmt.Errorf("option %s: %q is not a type of file that it takes", key, path)
				}
			}
		}
	}
	return nil
}

func (s *fileSet) Open(name string) (fs.File, error) {
	s.opened.Store(name, true)
	return s.Peek(name)
}

// Peek opens a file without counting it as read, for package userfile to tell its format.
func (s *fileSet) Peek(name string) (fs.File, error) {
	path, ok := s.paths[name]
	if !ok {
		return nil, &fs.PathError{Op: "open", Path: name, Err: fs.ErrNotExist}
	}
	return os.Open(path)
}

func (s *fileSet) Stat(name string) (fs.FileInfo, error) {
	path, ok := s.paths[name]
	if name == "." {
		path = "."
	} else if !ok {
		return nil, &fs.PathError{Op: "stat", Path: name, Err: fs.ErrNotExist}
	}
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	return renamed{info, name}, nil
}

func (s *fileSet) ReadDir(name string) ([]fs.DirEntry, error) {
	if name != "." {
		return nil, &fs.PathError{Op: "readdir", Path: name, Err: fs.ErrNotExist}
	}
	var entries []fs.DirEntry
	for _, name := range slices.Sorted(maps.Keys(s.paths)) {
		info, err := s.Stat(name)
		if err != nil {
			return nil, err
		}
		entries = append(entries, fs.FileInfoToDirEntry(info))
	}
	return entries, nil
}

type renamed struct {
	fs.FileInfo
	name string
}

func (r renamed) Name() string { return r.name }
