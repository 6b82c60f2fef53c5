package settings

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/lang"
	"github.com/captcha/captcha/internal/optionmap"
)

// RenameOption turns a [challenge.OptionError] from the constructor of a manager or a
// handler into an error that names the setting. It returns any other error as it is,
// and so too one about an option that no setting sets.
func RenameOption(err error) error {
	optionErr, ok := errors.AsType[*challenge.OptionError](err)
	if !ok {
		return err
	}
	key, ok := keyOfField(optionErr.Field)
	if !ok {
		return err
	}
	if unknown, ok := optionErr.Err.(*lang.UnknownError); ok { // no setting adds messages
		return fmt.Errorf("%s: %s", key, unknown.WithoutHint())
	}
	return fmt.Errorf("%s: %w", key, optionErr.Err)
}

// keyOfField derives a setting's key from the path of a Go option, such as "Limits.Issue".
func keyOfField(field string) (key string, ok bool) {
	switch field { // the two options of captcha.New whose keys follow no rule
	case "Puzzles":
		field = "Kinds"
	case "UnitHashes":
		field = "Price.UnitHashes"
	}
	path := strings.Split(field, ".")
	for i, name := range path {
		path[i] = optionmap.SnakeCase(name)
	}
	switch rest := strings.Join(path[1:], "."); {
	case rest == "":
		key = path[0]
	case path[0] == "price":
		return "price: " + rest, true
	case path[0] == "limits":
		key = rest + "_limit"
	}
	return key, slices.ContainsFunc(All(), func(s Setting) bool { return s.Key == key })
}
