// Package userfile finds and reads the files that users supply, within limits.
// Every error names its file.
//
// Pictures are in the package imagefile below it: image decoders register
// themselves at start-up, so every importer of this one would link them.
package userfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"
)

// List returns the files under fsys that have one of the extensions (".png"), in
// any letter case and in lexical order. It skips hidden files and what archivers
// leave behind. Finding none is an error.
func List(fsys fs.FS, extensions ...string) ([]string, error) {
	var names []string
	err := fs.WalkDir(fsys, ".", func(name string, entry fs.DirEntry, err error) error {
		if name == "." && errors.Is(err, fs.ErrNotExist) {
			return fmt.Errorf("the folder is missing: %w", fs.ErrNotExist)
		} else if err != nil {
			return err
		}
		hidden := name != "." && (strings.HasPrefix(entry.Name(), ".") || entry.Name() == "__MACOSX")
		if hidden && entry.IsDir() {
			return fs.SkipDir
		}
		if !hidden && !entry.IsDir() && slices.Contains(extensions, strings.ToLower(path.Ext(name))) {
			names = append(names, name)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	if len(names) == 0 {
		return nil, fmt.Errorf("found no %s file", strings.Join(extensions, ", "))
	}
	return names, nil
}

// Read returns a file's bytes, unless there are more than limitMiB of them.
func Read(fsys fs.FS, name string, limitMiB int) ([]byte, error) {
	limit := int64(limitMiB) << 20
	tooLarge := fmt.Errorf("%q: larger than the limit of %d MiB", name, limitMiB)
	f, err := fsys.Open(name)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }()
	if info, err := f.Stat(); err == nil && info.Size() > limit {
		return nil, tooLarge
	}
	data, err := io.ReadAll(io.LimitReader(f, limit+1))
	if err != nil {
		return nil, fmt.Errorf("%q: %w", name, err)
	}
	if int64(len(data)) > limit {
		return nil, tooLarge
	}
	return data, nil
}
