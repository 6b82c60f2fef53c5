package captchatest

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"slices"
	"strings"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/puzzle"
)

func (t trial) promptIsSound() error {
	generated := t.puzzle()
	prompt := generated.Prompt()
	inputs := []challenge.Input{
		challenge.InputText, challenge.InputDigits, challenge.InputGrid, challenge.InputNone,
		challenge.InputPoints, challenge.InputPiece, challenge.InputAngles,
	}
	encoded, err := json.Marshal(prompt)
	switch solution := generated.Solution(); {
	case err != nil:
		return err
	case prompt.Instruction == "" || prompt.MediaType == "":
		return errors.New("it lacks Instruction or MediaType")
	case !slices.Contains(inputs, prompt.Input):
		return fmt.Errorf("its Input is %q, which no client can collect; the inputs are %q", prompt.Input, inputs)
	case (prompt.Input == challenge.InputGrid) != (prompt.Grid != nil):
		return errors.New("InputGrid and Grid go together")
	case (prompt.Input == challenge.InputPoints) != (prompt.Points != nil):
		return errors.New("InputPoints and Points go together")
	case (prompt.Input == challenge.InputPiece) != (prompt.Piece != nil):
		return errors.New("InputPiece and Piece go together")
	case (prompt.Input == challenge.InputAngles) != (prompt.Angles != nil):
		return errors.New("InputAngles and Angles go together")
	case prompt.Input == challenge.InputNone && prompt.Work == nil:
		return errors.New("InputNone needs Work")
	case len(solution) >= 6 && bytes.Contains(encoded, []byte(solution)): // shorter ones turn up by chance
		return errors.New("it holds the solution")
	case puzzle.IsPointed(prompt):
		return t.geometryIsSound(prompt)
	}
	return nil
}

func rectangleOf(box challenge.Box) image.Rectangle {
	return image.Rectangle{image.Pt(box.X, box.Y), image.Pt(box.X+box.Width, box.Y+box.Height)}
}

// areaOf returns where a response's points lie. It is empty for angles.
func areaOf(prompt challenge.Prompt) challenge.Box {
	switch {
	case prompt.Points != nil:
		return prompt.Points.Area
	case prompt.Piece != nil:
		return prompt.Piece.Area
	}
	return challenge.Box{}
}

// geometryIsSound makes sure that a client which follows the prompt can give the solution.
func (t trial) geometryIsSound(prompt challenge.Prompt) error {
	if !strings.HasPrefix(prompt.MediaType, "image/") {
		return fmt.Errorf("the input %q needs a picture, and the media is %s", prompt.Input, prompt.MediaType)
	}
	var boxes []challenge.Box
	var count int
	switch {
	case prompt.Points != nil:
		boxes, count = []challenge.Box{prompt.Points.Area}, 2*prompt.Points.Count
	case prompt.Piece != nil:
		boxes, count = []challenge.Box{prompt.Piece.Area, prompt.Piece.Box}, 2
	default:
		boxes, count = prompt.Angles.Discs, len(prompt.Angles.Discs)
	}
	for _, box := range boxes {
		if r := rectangleOf(box); r.Empty() || !r.In(image.Rect(0, 0, prompt.Width, prompt.Height)) {
			return fmt.Errorf("the box %+v is empty or leaves the picture of %dx%d", box, prompt.Width, prompt.Height)
		}
		if prompt.Angles != nil && box.Width != box.Height {
			return fmt.Errorf("the box %+v of a disc is not square", box)
		}
	}
	_, answer := t.splitSolution()
	numbers := numbersOf(answer)
	if count < 1 || len(numbers) != count {
		return fmt.Errorf("it asks for %d whole numbers, and the solution is %.40q", count, answer)
	}
	for i := 0; prompt.Angles == nil && i < count; i += 2 {
		if p := image.Pt(numbers[i], numbers[i+1]); !p.In(rectangleOf(areaOf(prompt))) {
			return fmt.Errorf("the solution's point %v lies outside Area", p)
		}
	}
	return nil
}
