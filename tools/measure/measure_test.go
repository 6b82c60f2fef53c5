package main

import (
	"image"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/classic"
	"github.com/captcha/captcha/internal/testkit"
	"github.com/captcha/captcha/kinds"
	"github.com/captcha/captcha/pow"
)

// A low figure means something only if the same attack reads an undistorted puzzle.
func TestEachKindHasAnAttackThatReadsItsControl(t *testing.T) {
	testkit.Program(t, "tesseract")
	all, err := subjects(kinds.Builtin())
	require.NoError(t, err)
	for _, subject := range all {
		if subject.spoken {
			assert.Equal(t, []string{"babble", "noise", "pace", "pitch"}, subject.control)
			continue
		}
		kind, err := subject.registry.NewFromMap(subject.name, subject.controlOptions())
		require.NoError(t, err)
		s := sample{name: "test", size: 4}
		result, err := subject.read(s, kind, subject.attacks[len(subject.attacks)-1].prepare(s, kind), readers()[0])
		require.NoError(t, err)
		assert.Greater(t, result.charRate(), 50.0, subject.name)
	}
}

func TestScoring(t *testing.T) {
	var result tally
	result.add("xAB?D", false, "abcd")
	result.add("12 cat", true, "cat 12")
	assert.Equal(t, tally{chars: 9, rightChars: 8, answers: 2, rightAnswers: 1}, result)
	assert.Equal(t, "bca", inLabelOrder([]string{"abc", "926"}))
	assert.Equal(t, "a?c", firstOfEach([]string{"ab", "", "c"}))
}

func TestThinLinesGoAndThickShapesStay(t *testing.T) {
	shape := screenShape("\n ####\n ####\n ##########\n ####\n ####\n\n", image.Pt(2, 2))
	parts := components(withoutThinLines(shape, 2), 1)
	require.Len(t, parts, 1)
	assert.InDelta(t, 8, parts[0].Rect.Dx(), 1)
}

func TestANewKindIsMeasuredByItsMedia(t *testing.T) {
	registry, err := kinds.Registry{}.With(kinds.Define("new", "", classic.New), kinds.Define("work", "", pow.New))
	require.NoError(t, err)
	all, err := subjects(registry)
	require.NoError(t, err)
	require.Len(t, all, 1)
	assert.ElementsMatch(t, tailored()["classic"].control, all[0].control)
	assert.NotEmpty(t, all[0].attacks)
	assert.ErrorContains(t, run(sample{size: 1}, []string{"machines", "nothing"}), "nothing")
}

func TestScoreTakesTheSeedsOfASheet(t *testing.T) {
	kind, s := challenge.Must(classic.New(nil)), sample{name: "mine"}
	readings := filepath.Join(t.TempDir(), "readings.txt")
	text := kind.Generate(challenge.SeedOf("mine")).Solution() + "\n" + kind.Generate(challenge.SeedOf("mine/2")).Solution()
	require.NoError(t, os.WriteFile(readings, []byte(text), 0o600))
	var row strings.Builder
	require.NoError(t, scoreReadings(&row, s, kind, readings))
	assert.Equal(t, "| `classic` | 2 | 100.0% | 100.0% |\n", row.String())
}
