package classic

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/lettering"
	"github.com/captcha/captcha/internal/option"
)

// Draw returns a picture of your own text, for programs that pick and check
// answers themselves. The seed decides the distortion: take it from crypto/rand.
//
// The text has 1 to 32 characters, and may hold spaces. The built-in faces have
// ASCII letters, digits and + - × = ?; Options.Fonts may bring others. The text
// stands in for Source, Alphabet, MinLength and MaxLength, which must be zero.
// Each call reads the options' files anew.
//
// A minus is easily lost among the lines, so turn them off for one. To compare a
// response as the kinds do, call challenge.Matcher{}.ForAlphabet(text).Match(response,
// text).
func Draw(seed challenge.Seed, text string, options *Options) (challenge.Picture, error) {
	shown, alphabet, err := parseText(text)
	if err != nil {
		return nil, fmt.Errorf("classic: the text: %w", err)
	}
	o, check := option.Resolve("classic", options, func(o *Options, check *option.Checker) {
		if o.Source != "" || o.Alphabet != "" || o.MinLength != 0 || o.MaxLength != 0 {
			check.Failf("Source", "your own text has no Source, Alphabet, MinLength or MaxLength")
		}
		o.Source, o.Alphabet, o.MinLength, o.MaxLength = Random, alphabet, shown.length, shown.length
		o.resolve(check)
	})
	g, err := newGenerator(o, check, func(challenge.Seed) answer { return shown })
	if err != nil {
		return nil, err
	}
	return g.generate(seed).(challenge.Picture), nil
}

// parseText returns the text, and its characters without the spaces.
func parseText(text string) (shown answer, alphabet string, err error) {
	if !utf8.ValidString(text) {
		return shown, "", errors.New("it is not UTF-8")
	}
	words := strings.Fields(norm.NFC.String(text))
	chars := []rune(strings.Join(words, " "))
	if len(chars) < 1 || len(chars) > option.MaxAnswer {
		return shown, "", fmt.Errorf("it has %d characters and must have 1 to %d", len(chars), option.MaxAnswer)
	}
	alphabet = strings.Join(words, "")
	for _, char := range alphabet {
		err = cmp.Or(err, lettering.CheckCharacter(char))
	}
	shown.length = copy(shown.shown[:], chars)
	return shown, alphabet, err
}
