package picturebank

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"image"
	"image/color"
	"io/fs"
	"path"
	"strings"

	"github.com/captcha/captcha/internal/userfile"
	"github.com/captcha/captcha/internal/userfile/imagefile"
	"github.com/captcha/captcha/raster"
)

const (
	manifestName = "bank.txt"
	leastSide    = 24 // of a picture that can be recognised
)

// Load reads a folder that holds bank.txt and, for each object in it, a picture
// ID.png or a folder ID of pictures. It keeps them at up to side pixels.
func Load(fsys fs.FS, side int) (*Bank, error) {
	names, listErr := userfile.List(fsys, imagefile.Extensions()...)
	if errors.Is(listErr, fs.ErrNotExist) {
		return nil, listErr // a missing folder is not the manifest's fault
	}
	text, err := userfile.ReadText(fsys, manifestName)
	if err != nil {
		return nil, fmt.Errorf("the manifest: %w", err)
	}
	bank, err := ParseManifest(text)
	if err != nil {
		return nil, fmt.Errorf("%q: %w", manifestName, err)
	}
	if listErr != nil {
		return nil, listErr
	}
	owners, err := bank.owners(names)
	if err != nil {
		return nil, err
	}
	seen := map[[sha256.Size]byte]int{}
	for i, name := range names {
		picture, err := imagefile.Read(fsys, name)
		if err != nil {
			return nil, err
		}
		picture = raster.Shrink(picture, max(side, leastSide))
		if size := picture.Rect.Size(); max(size.X, size.Y) < leastSide {
			return nil, fmt.Errorf("%q: what is visible is %dx%d, and one side must be at least %d pixels", name, size.X, size.Y, leastSide)
		}
		sum := sha256.Sum256(picture.Pix)
		if twin, ok := seen[sum]; ok && owners[twin].Family != owners[i].Family {
			return nil, fmt.Errorf("ambiguous: %q and %q are the same picture; remove one or list their objects as look-alikes", names[twin], name)
		}
		seen[sum] = i
		sprite := newSprite(picture)
		owners[i].Pictures = append(owners[i].Pictures, func() *raster.Sprite { return sprite })
	}
	return bank, nil
}

// owners returns the object that each file shows, and insists on a file for each object.
func (b *Bank) owners(names []string) ([]*Object, error) {
	objects := make(map[string]*Object, len(b.Objects))
	for i := range b.Objects {
		objects[b.Objects[i].ID] = &b.Objects[i]
	}
	owners, shown := make([]*Object, len(names)), map[string]bool{}
	for i, name := range names {
		id, _, inFolder := strings.Cut(name, "/")
		if !inFolder {
			id = strings.TrimSuffix(id, path.Ext(id))
		}
		if owners[i] = objects[foldID(id)]; owners[i] == nil {
			return nil, fmt.Errorf("%q: %s has no object %q", name, manifestName, id)
		}
		shown[owners[i].ID] = true
	}
	for _, object := range b.Objects {
		if !shown[object.ID] {
			return nil, fmt.Errorf("the object %q has no picture: add %q, or a folder %[1]q of pictures", object.ID, object.ID+".png")
		}
	}
	return owners, nil
}

// newSprite adds a dark rim of about a pixel as drawn, so that a white swan or a
// yellow star shows on any tile.
func newSprite(picture image.Image) *raster.Sprite {
	size := picture.Bounds().Size()
	return raster.NewSprite(picture, color.NRGBA{R: 30, G: 34, B: 48, A: 170}, max(max(size.X, size.Y)/40, 1))
}
