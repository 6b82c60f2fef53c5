package settings

import (
	"errors"
	"io"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/captcha/captcha/challenge"
)

func TestOptionErrorsNameTheSetting(t *testing.T) {
	reason := errors.New("web: Options.Field, as a user typed it")
	for field, key := range map[string]string{
		"Lifetime": "lifetime", "TokenLifetime": "token_lifetime", "TokenUses": "token_uses", "Attempts": "attempts",
		"Kinds": "kinds", "Puzzles": "kinds", "Field": "field", "Language": "language",
		"ProxyHeader": "proxy_header", "TrustedProxies": "trusted_proxies",
		"Limits.Issue": "issue_limit", "Limits.Media": "media_limit", "Limits.Answer": "answer_limit",
		"Price": "price", "UnitHashes": "price: unit_hashes", "Price.SiteFallbacks": "price: site_fallbacks",
		"Price.Flood.MinRate": "price: flood.min_rate",
	} {
		err := RenameOption(&challenge.OptionError{Package: "web", Field: field, Err: reason})
		assert.EqualError(t, err, key+": "+reason.Error())
		assert.ErrorIs(t, err, reason)
	}
	for _, err := range []error{
		nil, io.EOF,
		&challenge.OptionError{Package: "web", Field: "Endpoint", Err: reason},
		&challenge.OptionError{Package: "web", Field: "Web.Store", Err: reason},
	} {
		assert.Equal(t, err, RenameOption(err))
	}
}
