package picturebank

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/captcha/captcha/internal/lang"
)

func TestTheBuiltinBankNamesEachObjectApartInEveryLanguage(t *testing.T) {
	bank := Builtin()
	assert.ElementsMatch(t, lang.Tags(), bank.Languages)
	for _, tag := range lang.Tags() {
		texts := map[string]bool{"": true}
		for _, object := range bank.Objects {
			assert.False(t, texts[object.Names[tag]], "%s in %s", object.ID, tag)
			texts[object.Names[tag]] = true
		}
		for _, property := range bank.Properties {
			assert.False(t, texts[property.Questions[tag]], "%s in %s", property.ID, tag)
			texts[property.Questions[tag]] = true
		}
	}
}
