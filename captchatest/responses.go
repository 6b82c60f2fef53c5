package captchatest

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/puzzle"
)

// splitSolution parts a proof of work, with its colon, from what a person gives.
func (t trial) splitSolution() (proof, answer string) {
	puzzle := t.puzzle()
	solution := puzzle.Solution()
	if puzzle.Prompt().Work == nil {
		return "", solution
	}
	end := strings.Index(solution, ":") + 1
	return solution[:end], solution[end:]
}

func (t trial) borderline() (near, wrong []string) {
	if tolerant, ok := t.kind.(challenge.Tolerant); ok {
		return tolerant.Borderline(t.seed)
	}
	return nil, nil
}

func (t trial) nearPasses() error {
	near, wrong := t.borderline()
	if len(near) > 0 && len(wrong) == 0 {
		return errors.New("its Borderline gives near responses and no wrong one")
	}
	return t.expect(nil, near...)
}

func (t trial) changesAreWrong() error {
	proof, answer := t.splitSolution()
	prompt := t.puzzle().Prompt()
	wrong := []string{"\x00\xff", strings.Repeat("7", 5000)}
	if proof != "" {
		wrong = append(wrong, "7"+proof+answer)
		for _, changed := range t.mistyped(proof) {
			wrong = append(wrong, changed+answer)
		}
	}
	behindProof := func(answers []string) (responses []string) {
		for _, changed := range answers {
			responses = append(responses, proof+changed)
		}
		return responses
	}
	if puzzle.IsPointed(prompt) {
		wrong = append(wrong, behindProof(malformed(answer))...)
	}
	if _, declared := t.borderline(); len(declared) > 0 {
		return t.expect(challenge.ErrWrong, append(wrong, declared...)...)
	}
	changed := append(t.mistyped(answer), answer+"7", "7"+answer, answer+proof+answer)
	if puzzle.IsPointed(prompt) {
		changed = farOff(answer, prompt)
	}
	err := t.expect(challenge.ErrWrong, behindProof(changed)...)
	if err != nil {
		err = fmt.Errorf("%w; a kind that means to pass it must be a challenge.Tolerant", err)
	}
	return cmp.Or(t.expect(challenge.ErrWrong, wrong...), err)
}

// mistyped returns text with each character left out, and changed to every other.
func (t trial) mistyped(text string) (changed []string) {
	runes := []rune(text)
	for i, original := range runes {
		if unicode.IsSpace(original) {
			continue
		}
		// Without its only character an answer is empty, which is not wrong.
		if shorter := string(slices.Delete(slices.Clone(runes), i, i+1)); t.matcher.Normalize(shorter) != "" {
			changed = append(changed, shorter)
		}
		// The kind's alphabet is unknown, so it may hold any of ASCII's own look-alikes.
		matcher := t.matcher.ForAlphabet(string(original) + "0Oo1lIi")
		for _, other := range "abcdefghijklmnopqrstuvwxyz0123456789" {
			if matcher.Normalize(string(other)) != matcher.Normalize(string(original)) {
				changed = append(changed, string(runes[:i])+string(other)+string(runes[i+1:]))
			}
		}
	}
	return changed
}

// malformed returns responses that no tolerance excuses: too many numbers, too few, or none.
func malformed(answer string) []string {
	changed := []string{answer + " 7", answer + " " + answer, answer + "x", "x"}
	if fields := strings.Fields(answer); len(fields) > 1 {
		changed = append(changed, strings.Join(fields[1:], " "), strings.Join(fields[:len(fields)-1], " "))
	}
	return changed
}

// farOff moves each number in turn by half of its range.
func farOff(answer string, prompt challenge.Prompt) (changed []string) {
	area, numbers := areaOf(prompt), numbersOf(answer)
	for i, n := range numbers {
		start, span := area.X, area.Width
		if prompt.Angles != nil {
			start, span = 0, 360
		} else if i%2 == 1 {
			start, span = area.Y, area.Height
		}
		if span > 1 { // a piece may run in a groove
			fields := strings.Fields(answer)
			fields[i] = strconv.Itoa(start + (n-start+span/2)%span)
			changed = append(changed, strings.Join(fields, " "))
		}
	}
	return changed
}

// numbersOf returns nil unless text is whole numbers parted by spaces.
func numbersOf(text string) (numbers []int) {
	for field := range strings.FieldsSeq(text) {
		n, err := strconv.Atoi(field)
		if err != nil {
			return nil
		}
		numbers = append(numbers, n)
	}
	return numbers
}
