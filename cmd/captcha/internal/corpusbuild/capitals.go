package corpusbuild

import (
	"math/rand/v2"
	"slices"
	"strings"
	"unicode"

	"github.com/captcha/captcha/internal/corpus"
)

// printedCapitals are the usual ways to print A to Z. The built-in corpus has no
// capitals, and without these any scrap of ink would pass for one.
//
// A bar parts the ways and a space the strokes. A point is two digits, x and
// then y downwards, on a grid that is 6 wide and 8 tall.
var printedCapitals = map[rune]string{
	'A': "083068 1555|08021030415268 0565|083068 0474",
	'B': "0008 00405152430405 044465675808|1018 00306152245465674808",
	'C': "61402011030517284867|5130110306183866",
	'D': "0008 0030516365573808|1018 004062654708",
	'E': "60000868 0454|1018 1060 1454 1868|5130111234150617284867",
	'F': "600008 0454|1018 0060 0454",
	'G': "6140201103051728486765 3565|513011030618385654 3464 5458|51301103061838576444",
	'H': "0008 6068 0464|1018 5058 0464|0008 6068 0565",
	'I': "3038|3038 1050 1858|3038 0060 0868",
	'J': "50564738180706|404638281706 1070|005056382817|4047281807",
	'K': "0008 600468|0008 5005 2368|0008 511458",
	'L': "000858|10070868",
	'M': "0800356068|0810385068|0810345068",
	'N': "08006860|08105860",
	'O': "3011030517385765635130",
	'P': "08004061635404|1018 013051625315",
	'Q': "3011030517385765635130 3568|3011030516375664625130 3568",
	'R': "08004061635404 2468|0800305152430468",
	'S': "614020010224446667482807|503011123456573808",
	'T': "0060 3038",
	'U': "0006173848576660|00061838566068",
	'V': "003860",
	'W': "0018335860|0018305860|0007183634 36586760",
	'X': "0068 6008",
	'Y': "003460 3438|0034 6018|000214345260573817",
	'Z': "00600868|00600868 1454",
}

// addCapitals adds each way as several unsteady hands would write it, and the
// lower-case letters that have the shape of their capitals.
func (g gallery) addCapitals() {
	const (
		written = maxExemplars / 2 // as many as [gallery.with] keeps
		twins   = "cosuvwxzkpy"
	)
	rng := rand.New(rand.NewPCG(0, 0))
	for char := 'A'; char <= 'Z'; char++ {
		if lower := unicode.ToLower(char); strings.ContainsRune(twins, lower) {
			g[char] = slices.Clone(g[lower][:min(len(g[lower]), written/2)])
		}
		for ways := strings.Split(printedCapitals[char], "|"); len(g[char]) < written; {
			g.add(char, shapeOf(handwrite(ways[len(g[char])%len(ways)], rng)))
		}
	}
}

// handwrite gives a way a random width and lean, and bends each of its lines.
func handwrite(way string, rng *rand.Rand) (strokes []corpus.Stroke) {
	const rowHeight, tremor = 11, 4 // in the units of a corpus
	within := func(limit int) int { return rng.IntN(2*limit+1) - limit }
	columnWidth, slant, rise := 10+within(3), 1+within(1), within(2)
	for digits := range strings.FieldsSeq(way) {
		var stroke corpus.Stroke
		for ; len(digits) >= 2; digits = digits[2:] {
			column, up := int(digits[0]-'0'), int('8'-digits[1])
			to := corpus.Point{X: int16(column*columnWidth + up*slant + within(tremor)), Y: int16(-up*rowHeight - column*rise + within(tremor))}
			if len(stroke) > 0 {
				from := stroke[len(stroke)-1]
				bend := max(abs(int(to.X-from.X)), abs(int(to.Y-from.Y))) / 12
				stroke = append(stroke, corpus.Point{X: (from.X+to.X)/2 + int16(within(bend)), Y: (from.Y+to.Y)/2 + int16(within(bend))})
			}
			stroke = append(stroke, to)
		}
		strokes = append(strokes, stroke)
	}
	return strokes
}
