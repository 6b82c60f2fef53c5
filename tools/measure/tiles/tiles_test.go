package tiles

import (
	"image"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/picturebank"
	"github.com/captcha/captcha/twostep"
)

func TestRefusesWhatItCannotMeasure(t *testing.T) {
	_, err := Measure(&twostep.Options{Width: 1}, 1)
	require.ErrorContains(t, err, "Options.Width")

	matcher := Matcher{bank: picturebank.Builtin()}
	_, err = matcher.Pick(image.Black, challenge.Prompt{Instruction: "Which picture shows a unicorn?", Grid: &challenge.Grid{}})
	assert.ErrorContains(t, err, "unicorn")
}

// BenchmarkRates reports the share of cells found: run it with -benchtime 1000x.
func BenchmarkRates(b *testing.B) {
	for name, options := range map[string]*twostep.Options{"default": nil, "control": Control()} {
		b.Run(name, func(b *testing.B) {
			result, err := Measure(options, b.N)
			require.NoError(b, err)
			b.ReportMetric(100*float64(result.Cells)/float64(result.Puzzles), "%cells")
		})
	}
}
