package service

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"strconv"
	"strings"

	"github.com/captcha/captcha/internal/optionmap"
)

// Setting is a key of the config file that a flag or a variable can set too.
type Setting struct {
	// Key is as in the file: token_lifetime is --token-lifetime and CAPTCHA_TOKEN_LIFETIME.
	Key string
	// Usage is its help, with the name of its value in back quotes.
	Usage string

	set func(value string) error
}

// The settings that are true or false.
const autoKey, sharedLimitsKey = "auto", "shared_limits"

// IsSwitch reports whether the setting's flag needs no value.
func (s Setting) IsSwitch() bool { return s.Key == autoKey || s.Key == sharedLimitsKey }

// Settings lists the settings, for a command line to offer.
func Settings() []Setting { return new(Config).settings() }

func (c *Config) settings() []Setting {
	return []Setting{
		{"addr", "listen on `HOST:PORT` (default " + defaultAddr + ")", text(&c.Addr)},
		{autoKey, "the recommended set-up: work that asks nothing of a visitor, at a price that rises for a client that keeps coming", truth(&c.Auto)},
		{"price", "the rising price's options as `JSON`: {\"normal_rate\": 5000}", c.mergePrice},
		{"store", "the store's `URL`: memory, redis://, postgres://, mysql:// or sqlite: (default memory)", replacing(&c.Store, &c.StoreFile)},
		{"store_file", "read the store's URL from this `FILE`", replacing(&c.StoreFile, &c.Store)},
		{"tls_cert", "serve HTTPS with the certificate chain in this PEM `FILE`", text(&c.TLSCert)},
		{"tls_key", "the PEM `FILE` with the certificate's key", text(&c.TLSKey)},
		{"log_level", "the `LEVEL`: debug, info, warn or error (default info)", text(&c.LogLevel)},
		{"log_format", "the `FORMAT`: text or json (default text)", text(&c.LogFormat)},
		{"metrics_token", "the bearer `TOKEN` that /metrics asks for (default none)", replacing(&c.MetricsToken, &c.MetricsTokenFile)},
		{"metrics_token_file", "read that token from this `FILE`", replacing(&c.MetricsTokenFile, &c.MetricsToken)},
		{"idle_timeout", "the `TIME` for which an idle connection stays open; make it longer than your load balancer's (default 2m)", duration(&c.IdleTimeout)},
		{"lifetime", "the `TIME` allowed for a challenge (default 5m)", duration(&c.Lifetime)},
		{"token_lifetime", "the `TIME` for which a token is good (default 5m)", duration(&c.TokenLifetime)},
		{"token_uses", "let a token pass `N` times; a bot gets as many requests for one challenge (default 1)", number(&c.TokenUses)},
		{"attempts", "allow `N` challenges in a series (default 4)", number(&c.Attempts)},
		{"issue_limit", "allow a client `N` new challenges a minute; -1 is no limit (default 300)", number(&c.IssueLimit)},
		{"media_limit", "allow a client `N` fetches of media a minute (default 600)", number(&c.MediaLimit)},
		{"answer_limit", "allow a client `N` answers a minute (default 120)", number(&c.AnswerLimit)},
		{sharedLimitsKey, "count those limits in the store, so that replicas share them", truth(&c.SharedLimits)},
		{"trusted_proxies", "a `LIST` of the addresses or prefixes whose proxy header counts", list(&c.TrustedProxies)},
		{"proxy_header", "the `HEADER` that holds the client's address (default X-Forwarded-For)", text(&c.ProxyHeader)},
		{"key", "the site's public `KEY`, as in /sites/KEY/ (default " + defaultKey + ")", text(&c.Key)},
		{"secret", "the site's `SECRET` for siteverify; prefer the variable or the file (default random)", replacing(&c.Secret, &c.SecretEnv, &c.SecretFile)},
		{"secret_file", "read the site's secret from this `FILE`", replacing(&c.SecretFile, &c.Secret, &c.SecretEnv)},
		{"origins", "a `LIST` of the origins whose pages may show the widget (default the service's own, and loopback)", list(&c.Origins)},
		{"kinds", "a `LIST` of the kinds on offer, the default first (default seven); with --auto, of the puzzles (default classic, audio)", list(&c.Kinds)},
		{"field", "the `NAME` of the form field that gets the token (default captcha-token)", text(&c.Field)},
		{"language", "the `TAG` of the widget's language when the visitor's is unknown (default en)", text(&c.Language)},
		{"sites", "several sites, as a `JSON` list", func(value string) error {
			c.Sites = nil
			return optionmap.DecodeJSON(value, &c.Sites)
		}},
		{"options", "kinds' options as `JSON`: {\"vro\": {\"dark\": true}}", c.mergeOptions},
		{"option", "one option as `KIND.KEY=VALUE`; repeat it for more", c.setOption},
	}
}

func (c *Config) optionsOf(name string) optionmap.Map {
	if c.Options == nil {
		c.Options = map[string]optionmap.Map{}
	}
	if c.Options[name] == nil {
		c.Options[name] = optionmap.Map{}
	}
	return c.Options[name]
}

func (c *Config) mergeOptions(value string) error {
	var byKind map[string]optionmap.Map
	if err := optionmap.DecodeJSON(value, &byKind); err != nil {
		return err
	}
	for name, settings := range byKind {
		maps.Copy(c.optionsOf(name), settings)
	}
	return nil
}

func (c *Config) mergePrice(value string) error {
	given, err := optionmap.Parse(value)
	if c.Price == nil {
		c.Price = optionmap.Map{}
	}
	maps.Copy(c.Price, given)
	return cmp.Or(err, notBlank(value))
}

func (c *Config) setOption(pair string) error {
	path, value, hasValue := strings.Cut(pair, "=")
	name, key, hasKey := strings.Cut(path, ".")
	if !hasValue || !hasKey {
		return errors.New("want KIND.KEY=VALUE, such as vro.dark=true")
	}
	c.optionsOf(name).Set(key, value)
	return nil
}

// notBlank catches a shell variable that was never set, which would else bring back a default.
func notBlank(value string) error {
	if strings.TrimSpace(value) == "" {
		return errors.New("the value is empty")
	}
	return nil
}

func text(field *string) func(string) error {
	return func(value string) error {
		*field = value
		return notBlank(value)
	}
}

func list(field *[]string) func(string) error {
	return func(value string) error {
		*field = strings.Fields(strings.ReplaceAll(value, ",", " "))
		return notBlank(strings.Join(*field, ""))
	}
}

func truth(field *bool) func(string) error {
	return func(value string) (err error) {
		if *field, err = strconv.ParseBool(value); err != nil {
			return fmt.Errorf("%.40q is not true or false", value)
		}
		return nil
	}
}

func duration(field *Duration) func(string) error {
	return func(value string) error { return field.UnmarshalText([]byte(value)) }
}

func number(field *int) func(string) error {
	return func(value string) (err error) {
		if *field, err = strconv.Atoi(value); err != nil {
			return fmt.Errorf("%.40q is not a whole number", value)
		}
		return nil
	}
}
