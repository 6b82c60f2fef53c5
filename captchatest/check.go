package captchatest

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"sync"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/option"
)

// CheckOptions configure [CheckKind]. Each zero field means the default.
type CheckOptions struct {
	// Seeds is the number of puzzles to try. Default 16, and at least 8.
	Seeds int
	// LookAlikes are the groups of characters that the kind treats as one, as
	// in [challenge.Matcher]. Those of [challenge.Matcher.ForAlphabet] need no
	// listing. Any other changed character must fail.
	LookAlikes []string
}

// CheckKind runs a kind through the rules of [challenge.Kind] and returns an
// error that names the first one broken. It uses the kind from several
// goroutines, so run it with -race too.
//
// A typed answer must fail with any one character changed, and a pointed one with
// any one number far off. A [challenge.Tolerant] kind says itself what is near and
// what is wrong.
//
// Of a [challenge.Adaptable] puzzle it checks all but whether every look has the
// same shapes and noise, which takes knowledge of the drawing.
func CheckKind(kind challenge.Kind, options *CheckOptions) error {
	var o CheckOptions
	if options != nil {
		o = *options
	}
	if option.IsNil(kind) {
		return errors.New("captchatest: the kind is nil")
	}
	if err := option.CheckName(kind.Name()); err != nil {
		return fmt.Errorf("captchatest: %w", err)
	}
	rules := []struct {
		name  string
		check func(trial) error
	}{
		{"the solution passes", trial.solutionPasses},
		{"a blank response is ErrEmpty", trial.blankIsEmpty},
		{"the prompt is complete and keeps the secret", trial.promptIsSound},
		{"a near response passes", trial.nearPasses},
		{"a changed response is ErrWrong", trial.changesAreWrong},
		{"a seed always gives the same puzzle", trial.repeats},
		{"the media is what the prompt says", trial.mediaFitsPrompt},
		{"Render reports a failed write", trial.reportsFailedWrite},
		{"Adapt changes only the look", trial.adaptsOnlyTheLook},
	}
	solutions := map[string]bool{}
	for i := range max(8, cmp.Or(o.Seeds, 16)) {
		name := fmt.Sprint("captchatest-", i)
		t := trial{kind: kind, number: i, seed: challenge.SeedOf(name), matcher: challenge.Matcher{LookAlikes: o.LookAlikes}}
		for _, rule := range rules {
			if err := guarded(func() error { return rule.check(t) }); err != nil {
				return fmt.Errorf("captchatest: %s breaks the rule %q with SeedOf(%q): %w", kind.Name(), rule.name, name, err)
			}
		}
		solutions[t.puzzle().Solution()] = true
	}
	if len(solutions) == 1 {
		return fmt.Errorf("captchatest: %s breaks the rule %q", kind.Name(), "the solution depends on the seed")
	}
	return nil
}

func guarded(f func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v", cause)
		}
	}()
	return f()
}

// trial is one seed of the kind under test.
type trial struct {
	kind    challenge.Kind
	number  int
	seed    challenge.Seed
	matcher challenge.Matcher
	look    *challenge.Look // nil for the puzzle as it is generated
}

func (t trial) puzzle() challenge.Puzzle {
	if t.look != nil {
		return t.kind.Generate(t.seed).(challenge.Adaptable).Adapt(*t.look)
	}
	return t.kind.Generate(t.seed)
}

func (t trial) expect(want error, responses ...string) error {
	for _, response := range responses {
		if got := t.kind.Verify(t.seed, response); !errors.Is(got, want) {
			return fmt.Errorf("Verify(%.40q) returned %v", response, got)
		}
	}
	return nil
}

func (t trial) solutionPasses() error {
	solution := t.puzzle().Solution()
	if len(solution) > 1024 {
		return errors.New("it is over the 1 KiB that a manager accepts")
	}
	return t.expect(nil, solution, " "+solution+"\n")
}

func (t trial) blankIsEmpty() error {
	return t.expect(challenge.ErrEmpty, "", " \t\r\n", "\u200b\u3000")
}

func (t trial) repeats() error {
	type outcome struct {
		solution string
		prompt   challenge.Prompt
		media    bytes.Buffer
	}
	shared := t.puzzle()
	var outcomes [3]outcome
	var errs [len(outcomes)]error
	var wg sync.WaitGroup
	for i, puzzle := range []challenge.Puzzle{shared, shared, t.puzzle()} {
		wg.Go(func() {
			errs[i] = guarded(func() error {
				outcomes[i].solution, outcomes[i].prompt = puzzle.Solution(), puzzle.Prompt()
				return puzzle.Render(&outcomes[i].media)
			})
		})
	}
	wg.Wait()
	if err := cmp.Or(errs[:]...); err != nil {
		return err
	}
	for i := range outcomes {
		a, b := &outcomes[0], &outcomes[i]
		if a.solution != b.solution || !reflect.DeepEqual(a.prompt, b.prompt) || !bytes.Equal(a.media.Bytes(), b.media.Bytes()) {
			return errors.New("the solution, prompt or media changed between calls")
		}
	}
	return nil
}
