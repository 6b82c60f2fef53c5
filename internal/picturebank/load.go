package picturebank

import (
	"crypto/sha256"
	"fmt"
	"image"
	"image/color"
	"io/fs"
	"path"
	"slices"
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
	listing, err := userfile.Survey(fsys, imagefile.Extensions()...)
	if err != nil {
		return nil, err
	}
	bank, err := readManifest(fsys)
	if err != nil {
		return nil, err
	}
	faults, names := listing.Faults(), listing.Names
	if len(names) == 0 {
		return nil, faults.Err()
	}
	// An object whose picture is unread is not also said to have none.
	claimed := slices.Clone(names)
	for _, unread := range listing.Unread {
		claimed = append(claimed, unread.File)
	}
	owners, unmatched := bank.owners(claimed)
	faults = append(faults, unmatched...)
	seen := map[[sha256.Size]byte]int{}
	for i, name := range names {
		if owners[i] == nil {
			continue
		}
		pixels, photo, err := readPicture(fsys, name, max(side, leastSide))
		if err != nil {
			faults.Add(err)
			continue
		}
		sum := sha256.Sum256(pixels.Pix)
		if twin, ok := seen[sum]; ok && owners[twin].Family != owners[i].Family {
			faults.Add(fmt.Errorf("ambiguous: %q and %q are the same picture; remove one or list their objects as look-alikes", names[twin], name))
		}
		seen[sum] = i
		var sprite *raster.Sprite
		if photo != nil {
			sprite = raster.NewSprite(photo, color.NRGBA{}, 0)
			owners[i].Photos = append(owners[i].Photos, len(owners[i].Pictures))
		} else {
			sprite = cutOut(pixels)
		}
		owners[i].Pictures = append(owners[i].Pictures, func() *raster.Sprite { return sprite })
	}
	if err := faults.Err(); err != nil {
		return nil, err
	}
	return bank, nil
}

func readManifest(fsys fs.FS) (*Bank, error) {
	name, _ := userfile.Find(fsys, manifestName)
	text, err := userfile.ReadText(fsys, name)
	if err != nil {
		return nil, fmt.Errorf("the manifest: %w", err)
	}
	bank, err := ParseManifest(text)
	if err != nil {
		return nil, fmt.Errorf("%q: %w", name, err)
	}
	return bank, nil
}

// readPicture returns all that is visible of a picture and, if it is a photo, its square.
func readPicture(fsys fs.FS, name string, side int) (whole, photo *image.NRGBA, err error) {
	picture, err := imagefile.Read(fsys, name)
	if err != nil {
		return nil, nil, err
	}
	whole = raster.Shrink(picture, side)
	if size := whole.Rect.Size(); max(size.X, size.Y) < leastSide {
		return nil, nil, fmt.Errorf("%q: what is visible is %dx%d, and one side must be at least %d pixels", name, size.X, size.Y, leastSide)
	}
	return whole, asPhoto(picture, side), nil
}

// owners returns the object that each file shows, or nil, and insists on a file for each object.
func (b *Bank) owners(names []string) (owners []*Object, faults userfile.Faults) {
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
			faults.Add(fmt.Errorf("%q: %s has no object %q", name, manifestName, id))
			continue
		}
		shown[owners[i].ID] = true
	}
	for _, object := range b.Objects {
		if !shown[object.ID] {
			faults.Add(fmt.Errorf("the object %q has no picture: add %q, or a folder %[1]q of pictures", object.ID, object.ID+".png"))
		}
	}
	return owners, faults
}

// cutOut adds a dark rim of about a pixel as drawn, so that a white swan or a
// yellow star shows on any tile.
func cutOut(picture image.Image) *raster.Sprite {
	size := picture.Bounds().Size()
	return raster.NewSprite(picture, color.NRGBA{R: 30, G: 34, B: 48, A: 170}, max(max(size.X, size.Y)/40, 1))
}
