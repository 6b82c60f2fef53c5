package captchatest

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"reflect"

	"github.com/captcha/captcha/challenge"
)

// adaptsOnlyTheLook tries each look on one seed, since a large picture is slow to check.
func (t trial) adaptsOnlyTheLook() error {
	original, ok := t.puzzle().(challenge.Adaptable)
	looks := []challenge.Look{{}, {Dark: true}, {Scale: 2}, {Scale: math.MinInt}, {Dark: true, Scale: math.MaxInt}}
	if !ok || t.number >= len(looks) {
		return nil
	}
	t.look = &looks[t.number]
	if err := guarded(func() error { return t.isLookOf(original) }); err != nil {
		return fmt.Errorf("with %+v: %w", *t.look, err)
	}
	return nil
}

func (t trial) isLookOf(original challenge.Adaptable) error {
	var before, after, adaptedMedia bytes.Buffer
	if err := original.Render(&before); err != nil {
		return err
	}
	adapted := original.Adapt(*t.look)
	switch err := cmp.Or(adapted.Render(&adaptedMedia), original.Render(&after)); {
	case err != nil:
		return err
	case interfacesOf(adapted) != interfacesOf(original):
		return errors.New("the optional interfaces changed")
	case adapted.Solution() != original.Solution() || !reflect.DeepEqual(promptsOf(adapted), promptsOf(original)):
		return errors.New("the solution or prompt changed")
	case !bytes.Equal(before.Bytes(), after.Bytes()):
		return errors.New("the original's media changed")
	case *t.look == challenge.Look{} && !bytes.Equal(before.Bytes(), adaptedMedia.Bytes()):
		return errors.New("the zero Look changed the media")
	}
	return cmp.Or(t.repeats(), t.mediaFitsPrompt(), t.reportsFailedWrite())
}

func interfacesOf(puzzle challenge.Puzzle) (has [4]bool) {
	_, has[0] = puzzle.(challenge.Adaptable)
	_, has[1] = puzzle.(challenge.Picture)
	_, has[2] = puzzle.(challenge.Paged)
	_, has[3] = puzzle.(challenge.Localized)
	return has
}

func promptsOf(puzzle challenge.Puzzle) []challenge.Prompt {
	if localized, ok := puzzle.(challenge.Localized); ok {
		return []challenge.Prompt{puzzle.Prompt(), localized.PromptIn("de")}
	}
	return []challenge.Prompt{puzzle.Prompt()}
}
