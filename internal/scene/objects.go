package scene

import (
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/captcha/captcha/internal/picturebank"
	"github.com/captcha/captcha/raster"
)

// Objects are the things of a bank, as stickers. They are safe for concurrent use.
type Objects struct {
	bank     *picturebank.Bank
	stickers [][]func() *raster.Sticker // by object; each is made when it is first needed
}

// NewObjects takes the built-in objects with the given ids, or with none all of them.
func NewObjects(ids ...string) *Objects {
	o := &Objects{bank: new(picturebank.Bank)}
	for _, object := range picturebank.Builtin().Objects {
		if len(ids) > 0 && !slices.Contains(ids, object.ID) {
			continue
		}
		var stickers []func() *raster.Sticker
		for _, picture := range object.Pictures {
			stickers = append(stickers, sync.OnceValue(func() *raster.Sticker { return raster.NewSticker(picture()) }))
		}
		o.bank.Objects, o.stickers = append(o.bank.Objects, object), append(o.stickers, stickers)
	}
	return o
}

// Deal returns pictures of count objects, of which no two look alike.
func (o *Objects) Deal(rng *rand.Rand, count int) []*raster.Sticker {
	objects, stickers := make([]int, count), make([]*raster.Sticker, count)
	o.bank.Deal(rng, objects)
	for i, object := range objects {
		stickers[i] = o.stickers[object][rng.IntN(len(o.stickers[object]))]()
	}
	return stickers
}
