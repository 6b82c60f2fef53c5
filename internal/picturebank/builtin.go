package picturebank

import (
	"archive/zip"
	_ "embed"
	"image/png"
	"strings"
	"sync"

	"github.com/captcha/captcha/raster"
)

//go:generate go run ../../tools/generate/pictures builtin/bank.txt builtin/pictures.zip

var (
	//go:embed builtin/bank.txt
	builtinManifest string
	//go:embed builtin/pictures.zip
	builtinPictures string

	builtin struct {
		once sync.Once
		bank *Bank
	}
)

// Builtin returns the embedded bank.
func Builtin() *Bank {
	builtin.once.Do(func() {
		bank := must(ParseManifest(builtinManifest))
		files := must(zip.NewReader(strings.NewReader(builtinPictures), int64(len(builtinPictures)))).File
		names := make([]string, len(files))
		for i, file := range files {
			names[i] = file.Name
		}
		owners, faults := bank.owners(names)
		for i, owner := range must(owners, faults.Err()) {
			owner.Pictures = append(owner.Pictures, sync.OnceValue(func() *raster.Sprite {
				return cutOut(must(png.Decode(must(files[i].Open()))))
			}))
		}
		builtin.bank = bank
	})
	return builtin.bank
}

// must is for the embedded files alone, all of which a test opens.
func must[T any](value T, err error) T {
	if err != nil {
		panic("picturebank: damaged built-in bank: " + err.Error())
	}
	return value
}
