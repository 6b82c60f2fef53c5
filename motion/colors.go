package motion

import "image/color"

// noiseColors returns two slate greys, the darker first. Their contrast is just
// over the 3:1 that WCAG asks of a graphic: more would only glare. Both layers
// have both, so neither stands for the text.
func noiseColors(dark bool) [2]color.RGBA {
	if dark {
		return [2]color.RGBA{{0x1a, 0x1f, 0x29, 255}, {0x66, 0x70, 0x82, 255}}
	}
	return [2]color.RGBA{{0x73, 0x7e, 0x92, 255}, {0xe0, 0xe5, 0xee, 255}}
}
