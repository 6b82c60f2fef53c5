package scene

import (
	"image/color"
	"math/rand/v2"

	"github.com/captcha/captcha/raster"
)

// The tones of a landscape's ramp, which has a colour at each eighth.
const (
	// Pale is the glow at the horizon: light by day and dusky by night.
	Pale    = one / 8
	zenith  = 3 * one / 8
	farLand = 4 * one / 8
	// Deep is darker than any land.
	Deep = one
)

type ramp [9]color.RGBA

// daylight holds the ramps after their white: three colours of sky, from the
// horizon up, and five of land, from far to near.
func daylight() [][8]uint32 {
	return [][8]uint32{
		{0xfff3d6, 0xffd3b0, 0xf7a9a8, 0xc987b0, 0x9468a8, 0x654f96, 0x3f3a78, 0x211f4a}, // dawn
		{0xf2fbf4, 0xc9eef2, 0x97d5f0, 0x7bbfc9, 0x55ab94, 0x358f6c, 0x1f6a55, 0x113a38}, // meadow
		{0xfff6dc, 0xffe2a8, 0xffc78a, 0xf2a172, 0xdb7a5e, 0xb25553, 0x7c3a4c, 0x3f2038}, // desert
		{0xf4f8ff, 0xd6e6ff, 0xb0ccfa, 0x8faee8, 0x6a8cd4, 0x4a69b3, 0x31478a, 0x19234f}, // alps
		{0xfffbe0, 0xe9f5c8, 0xbfe6cf, 0x9ccb9a, 0x74b06e, 0x4c9158, 0x2e6b4a, 0x173a30}, // spring
		{0xfff0f0, 0xfbd5e8, 0xdcbcf5, 0xb29cea, 0x8a7ddb, 0x6460bd, 0x434491, 0x222455}, // lavender
		{0xfff5df, 0xfde0c2, 0xb9dfe0, 0x7fc3cb, 0x4ba3b8, 0x2b7f9f, 0x1d5a7f, 0x10304d}, // lagoon
		{0xfff8e3, 0xfbe7b5, 0xf3cf9b, 0xd9b173, 0xb99252, 0x857742, 0x505a3a, 0x263126}, // autumn
	}
}

func rgb(hex uint32) color.RGBA {
	return color.RGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 255}
}

func paper(dark bool) color.RGBA {
	if dark {
		return rgb(0x181c25)
	}
	return rgb(0xf8fafc)
}

// byMoonlight returns a ramp's colour as it looks at night, when the horizon keeps a glow.
func byMoonlight(c color.RGBA, stop int) color.RGBA {
	light := raster.Mix(rgb(0x8c84d0), rgb(0x565c9e), raster.Ratio(stop-1, 2))
	dim := func(channel, by uint8) uint8 { return uint8(int(channel) * int(by) / 255) }
	return color.RGBA{dim(c.R, light.R), dim(c.G, light.G), dim(c.B, light.B), 255}
}

// pickRamp blends one ramp with a little of another, so that colours seldom repeat.
func pickRamp(rng *rand.Rand, dark bool) (r ramp) {
	ramps := daylight()
	main, other, share := ramps[rng.IntN(len(ramps))], ramps[rng.IntN(len(ramps))], raster.Between(rng, 0, one/4)
	r[0] = rgb(0xffffff)
	for i := range main {
		if r[i+1] = raster.Mix(rgb(main[i]), rgb(other[i]), share); dark {
			r[i+1] = byMoonlight(r[i+1], i+1)
		}
	}
	return r
}

// neutralRamp goes with any photograph.
func neutralRamp(dark bool) (r ramp) {
	r[0] = rgb(0xffffff)
	for i := 1; i < len(r); i++ {
		if r[i] = raster.Mix(rgb(0xe4edfc), rgb(0x131a2c), raster.Ratio(i-1, len(r)-2)); dark {
			r[i] = byMoonlight(r[i], i)
		}
	}
	return r
}
