package userfile

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"
	"unicode"
)

// Listing is what a folder holds of one sort of material, in lexical order.
type Listing struct {
	// Names are the files to read.
	Names []string
	// Unread are the files that were meant as such material, in formats that we do not read.
	Unread []*UnreadError

	extensions []string
	others     []string // well-known files of other sorts, described
}

// ReadEach calls read for each file that [Survey] finds, and reports the faults
// of all files together. An unread file is a fault, and so is finding none.
func ReadEach(fsys fs.FS, extensions []string, read func(name string) error) error {
	listing, err := Survey(fsys, extensions...)
	if err != nil {
		return err
	}
	faults := listing.Faults()
	for _, name := range listing.Names {
		faults.Add(read(name))
	}
	return faults.Err()
}

// Survey finds the files under fsys that have one of the extensions (".png") in
// any letter case, or the content that goes with one. The first extension says
// which sort of material is wanted. Other sorts are passed over, since one folder
// may serve for several, and so are hidden files, backups, licences and the like.
func Survey(fsys fs.FS, extensions ...string) (*Listing, error) {
	l := &Listing{extensions: extensions}
	wanted := materialOf(extensions)
	err := fs.WalkDir(fsys, ".", func(name string, entry fs.DirEntry, err error) error {
		if name == "." && errors.Is(err, fs.ErrNotExist) {
			return fmt.Errorf("the folder is missing: %w", fs.ErrNotExist)
		} else if err != nil {
			return err
		}
		hidden := name != "." && (strings.HasPrefix(entry.Name(), ".") || strings.HasPrefix(entry.Name(), "~$") || strings.EqualFold(entry.Name(), "__MACOSX"))
		if hidden && entry.IsDir() {
			return fs.SkipDir
		}
		if !hidden && !entry.IsDir() {
			l.add(fsys, name, wanted)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	// An original beside its converted copy loses nothing. A font's kit may keep a folder for each format.
	l.Unread = slices.DeleteFunc(l.Unread, func(e *UnreadError) bool {
		return slices.ContainsFunc(l.Names, func(name string) bool {
			return AreTwins(name, e.File) || wanted == typefaces && stemOf(name) == stemOf(e.File)
		})
	})
	return l, nil
}

// AreTwins reports whether two files differ in their extensions at most.
func AreTwins(a, b string) bool { return path.Dir(a) == path.Dir(b) && stemOf(a) == stemOf(b) }

func (l *Listing) add(fsys fs.FS, name string, wanted material) {
	named := formatByExtension(extensionOf(name))
	listed := slices.Contains(l.extensions, extensionOf(name)) || named != nil && named.among(l.extensions)
	if !listed && IsCompanion(name) {
		return
	}
	f := formatOf(name, headOf(fsys, name))
	switch {
	case f == nil && !listed:
	case f == nil, f.among(l.extensions):
		l.Names = append(l.Names, name)
	case listed, f.holds&wanted != 0, named != nil && named.holds&wanted != 0:
		l.Unread = append(l.Unread, &UnreadError{name, f.name, adviceFor(f, wanted)})
	default:
		l.others = append(l.others, fmt.Sprintf("%q is %s", name, f.name))
	}
}

// Faults returns the unread files or, if the listing is empty, an error that says
// what the folder holds instead.
func (l *Listing) Faults() (faults Faults) {
	for _, unread := range l.Unread {
		faults.Add(unread)
	}
	if len(l.Names)+len(l.Unread) == 0 {
		faults.Add(fmt.Errorf("found no %s file%s", strings.Join(l.extensions, ", "), l.Instead()))
	}
	return faults
}

// Instead names a few files of other sorts, in brackets, to follow "found no …". It may be "".
func (l *Listing) Instead() string {
	const mostNamed = 3
	if len(l.others) == 0 {
		return ""
	}
	return " (" + strings.Join(l.others[:min(len(l.others), mostNamed)], ", ") + ")"
}

func stemOf(name string) string {
	return strings.ToLower(strings.TrimSuffix(path.Base(name), path.Ext(name)))
}

// IsCompanion reports whether a file's name says that it only comes with the
// material: a licence, a read-me, a backup or a file manager's cache.
func IsCompanion(name string) bool {
	if f := formatByExtension(extensionOf(name)); f != nil && f.holds&wordLists == 0 {
		return false // license-plate.heic is a picture
	}
	stem := stemOf(name)
	if end := strings.IndexFunc(stem, func(r rune) bool { return !unicode.IsLetter(r) }); end >= 0 {
		stem = stem[:end] // as in LICENSE-MIT and README_en
	}
	return strings.HasSuffix(name, "~") ||
		slices.Contains([]string{".bak", ".orig", ".old", ".tmp", ".db", ".ini"}, extensionOf(name)) ||
		slices.Contains([]string{"readme", "license", "licence", "copying", "copyright", "eula", "ofl", "fontlog", "changelog"}, stem)
}

// Find returns a file's name as the folder spells it, whatever the letter case of
// its last element. If there is no such file, it returns name and false.
func Find(fsys fs.FS, name string) (string, bool) {
	if _, err := fs.Stat(fsys, name); err == nil {
		return name, true
	}
	entries, _ := fs.ReadDir(fsys, path.Dir(name))
	for _, entry := range entries {
		if strings.EqualFold(entry.Name(), path.Base(name)) {
			return path.Join(path.Dir(name), entry.Name()), true
		}
	}
	return name, false
}

// IsOf reports whether a file's content, or else its name, goes with one of the extensions.
func IsOf(fsys fs.FS, name string, extensions ...string) bool {
	f := formatOf(name, headOf(fsys, name))
	return f != nil && f.among(extensions)
}

// CheckFormat returns an [UnreadError] if data starts as a well-known format that
// goes with none of the extensions.
func CheckFormat(name string, data []byte, extensions ...string) error {
	head := data[:min(len(data), headBytes)]
	if f := formatOf(name, head); formatByContent(head) != nil && !f.among(extensions) {
		return &UnreadError{name, f.name, adviceFor(f, materialOf(extensions))}
	}
	return nil
}

func materialOf(extensions []string) material {
	if f := formatByExtension(extensions[0]); f != nil {
		return f.holds
	}
	return 0
}

func adviceFor(f *format, wanted material) string {
	if f.name == archive {
		return "unpack it"
	}
	return wanted.advice()
}
