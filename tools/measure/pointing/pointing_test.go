package pointing

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/click"
	"github.com/captcha/captcha/internal/testkit"
	"github.com/captcha/captcha/rotate"
	"github.com/captcha/captcha/slide"
)

// A program that sees only the picture can pass only if the picture shows the solution.
func TestTheProgramsFindWhatThePicturesShow(t *testing.T) {
	var seeds []challenge.Seed
	for i := range 30 {
		seeds = append(seeds, testkit.Seed(i))
	}
	tried, learned := seeds[:10], seeds[10:]
	assert.Equal(t, 4, Passes(testkit.Must(slide.New(nil))(t), MatchEdges, tried[:4]))
	assert.GreaterOrEqual(t, Passes(testkit.Must(click.New(nil))(t), MatchColors, tried), 4)
	discs := testkit.Must(rotate.New(&rotate.Options{Discs: 1}))(t)
	assert.Equal(t, 10, Passes(discs, LearnTemplates(discs, learned), learned[:10]))
}
