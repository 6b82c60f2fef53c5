// Package userfile finds and reads the files that users supply, within limits.
// Every error names its file.
//
// Pictures are in the package imagefile below it: image decoders register
// themselves at start-up, so every importer of this one would link them.
package userfile

import (
	"fmt"
	"io"
	"io/fs"
)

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
