package twostep

import (
	"bytes"
	"fmt"
	"image"
	"io"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/image/font/gofont/gobold"

	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/picturebank"
	"github.com/captcha/captcha/internal/testkit"
)

func mustNew(t testing.TB, options *Options) *Generator {
	t.Helper()
	g, err := New(options)
	require.NoError(t, err)
	return g
}

// dealt is a puzzle and what lies behind it.
type dealt struct {
	challenge.Localized
	answer
	question
	generator *Generator
	seed      challenge.Seed
}

func (p *dealt) Image() image.Image { return p.Localized.(challenge.Picture).Image() }

func nth(g *Generator, i int) *dealt {
	seed := challenge.SeedOf(fmt.Sprint(i))
	a := g.pickAnswer(seed)
	return &dealt{g.Generate(seed).(challenge.Localized), a, g.pickQuestion(seed, a.cell), g, seed}
}

func rendered(t testing.TB, p *dealt) []byte {
	var file bytes.Buffer
	require.NoError(t, p.Render(&file))
	return file.Bytes()
}

func goBold() fstest.MapFS { return fstest.MapFS{"bold.ttf": {Data: gobold.TTF}} }

func TestKeepsTheRulesOfAKind(t *testing.T) {
	for _, options := range []*Options{nil, {Dark: true, Columns: 4, Rows: 4}, {Pictures: os.DirFS("testdata/shapes")}, {Fonts: goBold(), Alphabet: "БГДЖИЛПФЦЧШЭЮЯ"}} {
		assert.NoError(t, captchatest.CheckKind(mustNew(t, options), &captchatest.CheckOptions{Seeds: 8}))
	}
}

func TestSolutionsArePinnedWhateverTheLookOrTheBank(t *testing.T) {
	for _, options := range []*Options{nil, {Language: "ja", Dark: true, Scale: 2, Width: 400, PropertyPercent: -1}, {Pictures: os.DirFS("testdata/shapes"), Fonts: goBold()}} {
		g := mustNew(t, options)
		assert.Equal(t, []string{"7 XV5R", "1 XAM3", "9 XLPE"}, []string{nth(g, 0).Solution(), nth(g, 1).Solution(), nth(g, 2).Solution()})
	}
}

func TestSolutionIsTheCellThenItsLabelsAsDrawn(t *testing.T) {
	g := mustNew(t, nil)
	for i := range 200 {
		p := nth(g, i)
		grid, labels := p.Prompt().Grid, p.labels[:12]
		require.Len(t, grid.Choices, 36)
		require.Len(t, slices.Compact(slices.Sorted(slices.Values(labels))), 12)
		require.False(t, strings.ContainsAny(string(labels), "0O1I"))

		cell, want := grid.Cells[p.cell], ""
		for _, box := range cell.Labels {
			want += string(labels[slices.Index(g.layout.labels, box)])
		}
		require.Equal(t, fmt.Sprint(p.cell+1, " ", want), p.Solution())
		top, bottom, left, right := cell.Labels[0], cell.Labels[1], cell.Labels[2], cell.Labels[3]
		require.True(t, top.X == cell.Box.X && bottom.X == cell.Box.X && top.Y < cell.Box.Y && cell.Box.Y < bottom.Y)
		require.True(t, left.Y == cell.Box.Y && right.Y == cell.Box.Y && left.X < cell.Box.X && cell.Box.X < right.X)
	}
}

func TestResponsesAreReadAsTyped(t *testing.T) {
	g := mustNew(t, nil)
	p := nth(g, 0)
	wide := strings.Map(func(r rune) rune { return r - '0' + '０' }, strings.ReplaceAll(p.Solution(), " ", ""))
	for _, response := range []string{wide, strings.ToLower(p.Solution()), strings.Join(strings.Split(p.Solution(), ""), " ")} {
		assert.NoError(t, g.Verify(p.seed, response), response)
	}
	assert.ErrorIs(t, g.Verify(p.seed, p.Solution()[:1]), challenge.ErrWrong)
}

func TestEveryQuestionHasOneAnswerAndAllAreAsked(t *testing.T) {
	g, asked, answered := mustNew(t, nil), map[string]bool{}, map[int]bool{}
	const puzzles = 10_000
	byProperty := 0
	for i := range puzzles {
		p := nth(g, i)
		answered[p.objects[p.cell]] = true
		families := map[int]bool{}
		for cell, object := range p.objects[:9] {
			families[g.bank.Objects[object].Family] = true
			if p.property == nil {
				continue
			}
			if verdict := p.property.Verdicts[object]; verdict == picturebank.Maybe || (verdict == picturebank.Yes) != (cell == p.cell) {
				t.Fatalf("%s is unfair with %s", p.property.ID, g.bank.Objects[object].ID)
			}
		}
		require.Len(t, families, 9)
		if p.property != nil {
			asked[p.property.ID] = true
			byProperty++
		}
	}
	assert.Len(t, asked, len(g.bank.Properties))
	assert.Len(t, answered, len(g.bank.Objects))
	assert.InDelta(t, 30, 100*byProperty/puzzles, 5, "the docs give this share")

	g = mustNew(t, &Options{PropertyPercent: -1})
	for i := range 100 {
		require.Nil(t, nth(g, i).property)
	}
}

func TestMediaDoesNotDependOnTheRightCell(t *testing.T) {
	p := nth(mustNew(t, nil), 0)
	want := rendered(t, p)
	for cell := range 9 {
		var media bytes.Buffer
		require.NoError(t, p.generator.drawGrid(p.generator.artist.withLook(challenge.Look{Scale: 1}), p.seed, p.labels, p.generator.pickQuestion(p.seed, cell).objects).EncodePNG(&media))
		require.EqualValues(t, want, media.Bytes())
	}
}

// Guessers that cannot see the pictures, but know how often each object turns
// up or where a question's answer last was, must do no better than chance.
func TestStatisticsDoNotGiveTheAnswerAway(t *testing.T) {
	g := mustNew(t, nil)
	const puzzles = 18_000
	decoyed, lastCell := make([]int, len(g.bank.Objects)), map[string]int{}
	hits := map[string]int{}
	for i := range puzzles {
		p := nth(g, i)
		grid, question := p.objects[:9], p.Prompt().Instruction
		byUse := func(a, b int) int { return decoyed[a] - decoyed[b] }
		for guesser, cell := range map[string]int{
			"rarest decoy":    slices.Index(grid, slices.MinFunc(grid, byUse)),
			"commonest decoy": slices.Index(grid, slices.MaxFunc(grid, byUse)),
			"same as last":    lastCell[question],
			"first":           0,
			"middle":          4,
		} {
			if cell == p.cell {
				hits[guesser]++
			}
		}
		lastCell[question] = p.cell
		for cell, object := range grid {
			if cell != p.cell {
				decoyed[object]++
			}
		}
	}
	require.Len(t, hits, 5)
	for guesser, n := range hits {
		assert.InDelta(t, puzzles/9, n, 170, guesser) // four standard deviations
	}
}

func TestBadOptionsAreRefusedByName(t *testing.T) {
	for want, options := range map[string]Options{
		"Name: ":                              {Name: "two step"},
		"Language: ":                          {Language: "tlh"},
		"Width: 100 is outside 240":           {Width: 100},
		"Height: ":                            {Height: 4000},
		"Scale: ":                             {Width: 600, Scale: 4},
		"Columns: ":                           {Columns: 5},
		"Rows: ":                              {Rows: 1},
		"PropertyPercent: ":                   {PropertyPercent: 101},
		"Tilt: ":                              {Tilt: 90},
		"Tint: ":                              {Tint: -2},
		"Clutter: ":                           {Clutter: 33},
		"Distortion: ":                        {Distortion: 151},
		"Alphabet: the grid needs 12":         {Alphabet: "ABCDEFGHIO01"},
		"Alphabet: 'A' and 'a' are the same":  {Alphabet: "ABCDEFGHJKLMa"},
		"Alphabet: ' ' (U+0020) cannot":       {Alphabet: "ABCDEF GHJKLM"},
		"Alphabet: it has 300":                {Alphabet: strings.Repeat("A", 300)},
		"Fonts: no font covers '猫'":           {Alphabet: "ABCDEFGHJKLM猫", Fonts: goBold()},
		`Fonts: "a.ttf"`:                      {Fonts: fstest.MapFS{"a.ttf": {Data: []byte("no")}}},
		"Pictures: the manifest: open bank.t": {Pictures: fstest.MapFS{}},
		"Pictures: too small: a grid needs 16 objects that do not look alike, and the bank has 11": {Pictures: os.DirFS("testdata/shapes"), Columns: 4, Rows: 4},
		"Messages: the question in en lacks {name}":                                                {Messages: challenge.Messages{"en": {"question": "Which?"}}},
		`Messages: ambiguous: in de, "cat" and "cow"`:                                              {Messages: challenge.Messages{"de": {"object.cat": "eine Kuh"}}},
	} {
		_, err := New(&options)
		assert.ErrorContains(t, err, "twostep: Options."+want)
	}
}

func TestRandomOptionsWorkOrAreRefused(t *testing.T) {
	rng, accepted := rand.New(rand.NewPCG(1, 2)), 0
	pick := func(values ...int) int { return values[rng.IntN(len(values))] }
	for i := range 30 {
		o := Options{
			Width: pick(0, 0, 180, 240, 301, 700), Height: pick(0, 0, 180, 240, 333), Scale: pick(0, 1, 2, 3), Dark: i%2 == 0,
			Columns: pick(0, 2, 4), Rows: pick(0, 2, 4), Tilt: pick(-1, 0, 45, 45, 46), Tint: pick(-1, 0, 60),
			Clutter: pick(-1, 0, 32), Distortion: pick(-1, 0, 1, 150),
		}
		g, err := New(&o)
		if err != nil {
			require.ErrorContains(t, err, "twostep: Options.")
			continue
		}
		accepted++
		p := nth(g, i)
		require.NoError(t, g.Verify(p.seed, p.Solution()))
		requireInkInsideBoxes(t, p)
	}
	assert.Greater(t, accepted, 8)
}

func TestFilesAreSmallAndCheapToMake(t *testing.T) {
	g := mustNew(t, nil)
	for i := range 40 {
		require.LessOrEqual(t, len(rendered(t, nth(g, i))), 40_000)
	}
	if !testkit.Race {
		seed := challenge.SeedOf("0")
		assert.LessOrEqual(t, testing.AllocsPerRun(50, func() { _ = g.Generate(seed).Render(io.Discard) }), 6.0)
	}
}

func BenchmarkSeedToPNG(b *testing.B) {
	g := mustNew(b, nil)
	for _, object := range g.bank.Objects {
		for _, decode := range object.Pictures {
			decode()
		}
	}
	var file bytes.Buffer
	var seed challenge.Seed
	total := 0
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		seed[0], seed[1] = byte(i), byte(i>>8)
		file.Reset()
		if err := g.Generate(seed).Render(&file); err != nil {
			b.Fatal(err)
		}
		total += file.Len()
	}
	b.ReportMetric(float64(total)/float64(b.N), "B/file")
}
