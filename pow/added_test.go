package pow_test

import (
	"bytes"
	"fmt"
	"image"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/pow"
)

// stub is a kind from outside the project. Its answer holds the separator.
type stub struct {
	dress func(plain) challenge.Puzzle
}

func (stub) Name() string { return "stub" }

func (s stub) Generate(seed challenge.Seed) challenge.Puzzle {
	p := plain(fmt.Sprintf("k:%d", seed.Rand("answer").IntN(1e6)))
	if s.dress == nil {
		return p
	}
	return s.dress(p)
}

func (s stub) Verify(seed challenge.Seed, response string) error {
	return challenge.Matcher{}.Match(response, s.Generate(seed).Solution())
}

type plain string

func (p plain) Solution() string { return string(p) }

func (plain) Prompt() challenge.Prompt {
	return challenge.Prompt{Instruction: "Type it.", MediaType: "text/plain", Input: challenge.InputText, Screens: 1}
}

func (p plain) Render(w io.Writer) error {
	_, err := io.WriteString(w, string(p))
	return err
}

type (
	picture   struct{ plain }
	paged     struct{ plain }
	both      struct{ paged }
	localized struct{ plain }

	adaptable        struct{ plain }
	adaptablePicture struct{ picture }
	adaptablePaged   struct{ paged }
	adaptableBoth    struct{ both }
)

func (picture) Image() image.Image { return image.Rect(0, 0, 3, 2) }
func (both) Image() image.Image    { return image.Rect(0, 0, 3, 2) }
func (p paged) Screens() []string  { return []string{string(p.plain)} }

func (p adaptable) Adapt(challenge.Look) challenge.Puzzle        { return p }
func (p adaptablePicture) Adapt(challenge.Look) challenge.Puzzle { return p }
func (p adaptablePaged) Adapt(challenge.Look) challenge.Puzzle   { return p }
func (p adaptableBoth) Adapt(challenge.Look) challenge.Puzzle    { return p }

func (p localized) PromptIn(language string) challenge.Prompt {
	prompt := p.Prompt()
	prompt.Language = language
	return prompt
}

func TestAddedKeepsWhatTheKindCanDo(t *testing.T) {
	for _, dress := range []func(plain) challenge.Puzzle{
		nil,
		func(p plain) challenge.Puzzle { return picture{p} },
		func(p plain) challenge.Puzzle { return paged{p} },
		func(p plain) challenge.Puzzle { return both{paged{p}} },
		func(p plain) challenge.Puzzle { return localized{p} },
		func(p plain) challenge.Puzzle { return adaptable{p} },
		func(p plain) challenge.Puzzle { return adaptablePicture{picture{p}} },
		func(p plain) challenge.Puzzle { return adaptablePaged{paged{p}} },
		func(p plain) challenge.Puzzle { return adaptableBoth{both{paged{p}}} },
	} {
		kind, seed := newKind(t, &pow.Options{Kind: stub{dress}, Hashes: 500, Targets: 2}), challenge.SeedOf("added")
		require.NoError(t, captchatest.CheckKind(kind, &captchatest.CheckOptions{Seeds: 8}))
		assert.Equal(t, "stub+pow", kind.Name())
		assert.Equal(t, shown(t, stub{dress}.Generate(seed)), shown(t, kind.Generate(seed)))
		assert.Equal(t, kind.Generate(seed).Prompt().Work, kind.Generate(seed).(challenge.Localized).PromptIn("de").Work)
	}
}

// shown is all that a puzzle shows but its work.
func shown(t *testing.T, puzzle challenge.Puzzle) []any {
	var media bytes.Buffer
	require.NoError(t, puzzle.Render(&media))
	prompt := puzzle.Prompt()
	if p, ok := puzzle.(challenge.Localized); ok {
		prompt = p.PromptIn("de")
	}
	prompt.Work = nil
	_, adapts := puzzle.(challenge.Adaptable)
	parts := []any{media.String(), prompt, adapts}
	if p, ok := puzzle.(challenge.Picture); ok {
		parts = append(parts, p.Image())
	}
	if p, ok := puzzle.(challenge.Paged); ok {
		parts = append(parts, p.Screens())
	}
	return parts
}

func TestAddedNeedsProofAndAnswer(t *testing.T) {
	kind, seed := newKind(t, &pow.Options{Kind: stub{}, Hashes: 500}), challenge.SeedOf("both")
	proof, err := pow.Solve(t.Context(), kind.Generate(seed).Prompt().Work)
	require.NoError(t, err)
	answer := stub{}.Generate(seed).Solution()
	for response, want := range map[string]error{
		proof + ":" + answer:                   nil,
		proof + ": " + strings.ToUpper(answer): nil,
		proof + ":nope":                        challenge.ErrWrong,
		"1,2:" + answer:                        challenge.ErrWrong,
		":" + answer:                           challenge.ErrWrong,
		answer:                                 challenge.ErrWrong,
		"1,2:":                                 challenge.ErrWrong, // or proofs could be guessed for free
		proof + ": ":                           challenge.ErrEmpty,
		proof:                                  challenge.ErrEmpty,
		" : ":                                  challenge.ErrEmpty,
	} {
		assert.Equal(t, want, kind.Verify(seed, response), response)
	}
}

func TestAProofWithoutAnAnswerSpendsNothing(t *testing.T) {
	manager := captchatest.NewManager(t, &challenge.Options{Kinds: []challenge.Kind{newKind(t, &pow.Options{Kind: stub{}})}})
	id, solution := captchatest.Solved(t, manager, "login")
	proof, _, _ := strings.Cut(solution, ":")
	require.ErrorIs(t, manager.Verify(t.Context(), "login", id, proof+":"), challenge.ErrEmpty)
	require.NoError(t, manager.Verify(t.Context(), "login", id, solution))
}
