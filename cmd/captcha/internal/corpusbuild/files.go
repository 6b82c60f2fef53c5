package corpusbuild

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/captcha/captcha/cmd/captcha/internal/ink"
	"github.com/captcha/captcha/internal/corpus"
	"github.com/captcha/captcha/internal/userfile"
	"github.com/captcha/captcha/internal/userfile/imagefile"
)

// Folder is where input files are.
type Folder struct {
	fs.FS
	// Path is what the user calls the folder, with slashes. It starts each Source.
	Path string
	// Skip, if set, reports the files that AddFolder must pass over.
	Skip func(name string) bool
}

// AddFolder adds every picture, IDX file and corpus in and below a folder.
func (b *Builder) AddFolder(ctx context.Context, folder Folder) error {
	listing, err := userfile.Survey(folder, slices.Concat(imagefile.Extensions(), []string{corpus.Extension, ".gz", ".idx3-ubyte", ""})...)
	if err != nil {
		return err
	}
	found := false
	for _, unread := range listing.Unread {
		b.rejectFile(path.Join(folder.Path, unread.File), Unread, unread.Detail())
		found = true
	}
	var faults userfile.Faults
	folder.FS = &listedOnce{FS: folder.FS, entries: map[string][]fs.DirEntry{}}
	for i, name := range listing.Names {
		b.options.Progress("reading "+folder.Path, i, len(listing.Names))
		wanted := isIDXImages(name) || strings.EqualFold(path.Ext(name), corpus.Extension) || userfile.IsOf(folder, name, imagefile.Extensions()...)
		if !wanted || folder.Skip != nil && folder.Skip(name) {
			continue
		}
		found = true
		if faults.Add(b.AddFile(ctx, folder, name)); ctx.Err() != nil {
			return ctx.Err()
		}
	}
	if !found {
		return fmt.Errorf("found no picture (%s), IDX images or corpus%s", strings.Join(imagefile.Extensions(), ", "), listing.Instead())
	}
	return faults.Err()
}

// listedOnce spares reading a folder of thousands of samples again for each of them.
type listedOnce struct {
	fs.FS
	entries map[string][]fs.DirEntry
}

// ReadDir leaves out pictures: it serves to find the files that go with them.
func (l *listedOnce) ReadDir(name string) (_ []fs.DirEntry, err error) {
	if _, listed := l.entries[name]; !listed {
		l.entries[name], err = fs.ReadDir(l.FS, name)
		l.entries[name] = slices.DeleteFunc(l.entries[name], func(entry fs.DirEntry) bool {
			return slices.Contains(imagefile.Extensions(), strings.ToLower(path.Ext(entry.Name())))
		})
	}
	return l.entries[name], err
}

func (l *listedOnce) Stat(name string) (fs.FileInfo, error) { return fs.Stat(l.FS, name) }

// AddFile adds a corpus, IDX images, a picture with a transcript beside it, or a
// picture in a folder that is named by its character.
func (b *Builder) AddFile(ctx context.Context, folder Folder, name string) error {
	source := path.Join(folder.Path, name)
	var err error
	switch {
	case ctx.Err() != nil, isIDXLabels(name): // labels are read with their images
	case isIDXImages(name):
		err = b.addIDX(ctx, folder, name)
	case strings.EqualFold(path.Ext(name), corpus.Extension):
		var samples []corpus.Sample
		samples, err = corpus.Read(folder, name)
		b.AddCorpus(source, samples)
	default:
		err = b.addPicture(ctx, folder, name)
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if unread, ok := errors.AsType[*userfile.UnreadError](err); ok {
		b.rejectFile(path.Join(folder.Path, unread.File), Unread, unread.Detail())
		return nil
	}
	if err != nil && b.options.KeepGoing {
		b.rejectFile(source, Damaged, err.Error())
		return nil
	}
	return err
}

func (b *Builder) addPicture(ctx context.Context, folder Folder, name string) error {
	source := path.Join(folder.Path, name)
	transcript := transcriptOf(folder, name)
	char, labelled := labelOf(path.Dir(source))
	if transcript == "" && labelled && b.full(char) {
		return nil
	}
	picture, err := imagefile.Read(folder, name)
	switch {
	case err != nil:
		return err
	case transcript != "":
		text, err := userfile.ReadText(folder, transcript)
		if err != nil {
			return err
		}
		b.AddPage(ctx, source, ink.Darkness(picture), text)
	case labelled:
		b.AddSample(source, char, ink.Darkness(picture))
	default:
		b.rejectFile(source, Unlabelled, "put it in a folder named by its character, or a transcript (.txt) beside it"+unreadTranscript(folder, name))
	}
	return nil
}

func (b *Builder) rejectFile(source string, reason Reason, detail string) {
	b.reject(&candidate{source: source}, reason, detail)
}

// transcriptOf returns the name of the text that goes with a picture, or "".
func transcriptOf(fsys fs.FS, picture string) string {
	stem := strings.TrimSuffix(picture, path.Ext(picture))
	for _, name := range []string{stem + ".txt", stem + ".gt.txt", picture + ".txt"} {
		if name, found := userfile.Find(fsys, name); found {
			return name
		}
	}
	return ""
}

// unreadTranscript names a document that seems meant as a picture's transcript, or returns "".
func unreadTranscript(fsys fs.FS, picture string) string {
	for _, extension := range []string{".docx", ".doc", ".rtf", ".odt", ".pages", ".md", ".csv"} {
		if name, found := userfile.Find(fsys, strings.TrimSuffix(picture, path.Ext(picture))+extension); found {
			return fmt.Sprintf("; save %q as UTF-8 text", path.Base(name))
		}
	}
	return ""
}

// labelOf reads a character from the name of a picture's own folder: "a" or,
// where a and A cannot be neighbours, "U+0041".
func labelOf(dir string) (rune, bool) {
	name := norm.NFC.String(strings.TrimSpace(path.Base(dir))) // macOS decomposes names
	if digits, found := strings.CutPrefix(strings.ToUpper(name), "U+"); found {
		code, err := strconv.ParseUint(digits, 16, 21)
		return rune(code), err == nil && isWritten(rune(code))
	}
	char, size := utf8.DecodeRuneInString(name)
	return char, size == len(name) && isWritten(char)
}

// isWritten reports whether a challenge can hold the character.
func isWritten(char rune) bool { return unicode.IsLetter(char) || unicode.IsDigit(char) }
