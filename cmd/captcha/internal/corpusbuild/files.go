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
	unread := []string{".tif", ".tiff", ".bmp", ".heic", ".pdf"}
	names, err := userfile.List(folder, slices.Concat(imagefile.Extensions(), unread, []string{corpus.Extension, ".gz", ".idx3-ubyte", ""})...)
	if errors.As(err, new(*fs.PathError)) { // finding nothing is worded below
		return err
	}
	found := false
	for i, name := range names {
		b.options.Progress("reading "+folder.Path, i, len(names))
		switch extension := strings.ToLower(path.Ext(name)); {
		case folder.Skip != nil && folder.Skip(name):
			continue
		case slices.Contains(unread, extension):
			b.rejectFile(path.Join(folder.Path, name), Unread, "save it as PNG or JPEG")
		case isIDXImages(name), extension == corpus.Extension, slices.Contains(imagefile.Extensions(), extension):
			if err := b.AddFile(ctx, folder, name); err != nil {
				return err
			}
		default:
			continue
		}
		found = true
	}
	if !found {
		return fmt.Errorf("found no picture (%s), IDX images or corpus", strings.Join(imagefile.Extensions(), ", "))
	}
	return nil
}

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
		b.rejectFile(source, Unlabelled, "put it in a folder named by its character, or a transcript (.txt) beside it")
	}
	return nil
}

func (b *Builder) rejectFile(source string, reason Reason, detail string) {
	b.reject(&candidate{source: source}, reason, detail)
}

// transcriptOf returns the name of the text that goes with a picture, or "".
func transcriptOf(fsys fs.FS, picture string) string {
	stem := strings.TrimSuffix(picture, path.Ext(picture))
	for _, name := range []string{stem + ".txt", stem + ".TXT", stem + ".gt.txt", picture + ".txt"} {
		if _, err := fs.Stat(fsys, name); err == nil {
			return name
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
