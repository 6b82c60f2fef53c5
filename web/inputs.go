package web

import (
	"fmt"
	"net/http"
	"slices"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/front/price"
)

// isTyped reports whether the plain form has fields for a prompt's response. A
// prompt that names no input takes the default, which is text.
func isTyped(prompt challenge.Prompt) bool {
	return prompt.Grid != nil || slices.Contains([]challenge.Input{"", challenge.InputText, challenge.InputDigits}, prompt.Input)
}

// unknownInputError is a kind that neither the widget nor the plain form can ask.
type unknownInputError struct {
	kind  string
	input challenge.Input
}

func (e unknownInputError) Error() string {
	return fmt.Sprintf("web: the kind %q asks for the input %.40q, which the widget and the plain form cannot collect", e.kind, e.input)
}

func checkInput(kind string, prompt challenge.Prompt) error {
	needScript := []challenge.Input{challenge.InputNone, challenge.InputPoints, challenge.InputPiece, challenge.InputAngles}
	if isTyped(prompt) || slices.Contains(needScript, prompt.Input) {
		return nil
	}
	return unknownInputError{kind, prompt.Input}
}

// plainKinds returns those on offer that need no script. If the wanted kind, or
// else the first, has an unknown input, the site hears of it: as the error if
// nothing can take its place.
func (h *Handler) plainKinds(r *http.Request, offered []string, wanted string) ([]string, error) {
	kinds := slices.DeleteFunc(price.Kinds(h.wording.sample).WithRoles(offered, price.Fallback), func(kind string) bool { return !isTyped(h.wording.sample(kind)) })
	if len(offered) == 0 {
		return nil, nil
	}
	wanted = offered[max(0, slices.Index(offered, wanted))]
	err := checkInput(wanted, h.wording.sample(wanted))
	if err != nil && len(kinds) > 0 {
		h.reportFault(r, err)
		return kinds, nil
	}
	return kinds, err
}
