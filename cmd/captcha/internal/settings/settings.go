package settings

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

const providerFileKey = "provider_file"

// IsSwitch reports whether the setting's flag needs no value.
func (s Setting) IsSwitch() bool { return s.Key == autoKey || s.Key == sharedLimitsKey }

// All lists the settings, for a command line to offer.
func All() []Setting { return new(Config).settings() }

func (c *Config) settings() []Setting {
	return []Setting{
		{"addr", "listen on `HOST:PORT` (default " + defaultAddr + ")", setString(&c.Addr)},
		{autoKey, "the recommended set-up: work that asks nothing of a visitor, at a price that rises for a client that keeps coming", setBool(&c.Auto)},
		{"price", "the rising price's options as `JSON`: {\"normal_rate\": 5000}", c.mergePrice},
		{providerFileKey, "with --auto, a `LIST` of ASN databases (.mmdb or .csv) that tell each visitor's provider", setPaths(&c.ProviderFiles)},
		{"store", "the store's `URL`: memory, redis://, postgres://, mysql:// or sqlite: (default memory)", setExclusive(&c.Store, &c.StoreFile)},
		{"store_file", "read the store's URL from this `FILE`", setExclusive(&c.StoreFile, &c.Store)},
		{"unpaid_capacity", "keep about `N` unsealed challenges in a Redis or SQL store; -1 is no bound (default 100000)", setInt(&c.UnpaidCapacity)},
		{"tls_cert", "serve HTTPS with the certificate chain in this PEM `FILE`", setString(&c.TLSCert)},
		{"tls_key", "the PEM `FILE` with the certificate's key", setString(&c.TLSKey)},
		{"log_level", "the `LEVEL`: debug, info, warn or error (default info)", setString(&c.LogLevel)},
		{"log_format", "the `FORMAT`: text or json (default text)", setString(&c.LogFormat)},
		{"metrics_token", "the bearer `TOKEN` that /metrics asks for (default none)", setExclusive(&c.MetricsToken, &c.MetricsTokenFile)},
		{"metrics_token_file", "read that token from this `FILE`", setExclusive(&c.MetricsTokenFile, &c.MetricsToken)},
		{"idle_timeout", "the `TIME` for which an idle connection stays open; make it longer than your load balancer's (default 2m)", setDuration(&c.IdleTimeout)},
		{"lifetime", "the `TIME` allowed for a challenge (default 5m)", setDuration(&c.Lifetime)},
		{"token_lifetime", "the `TIME` for which a token is good (default 5m)", setDuration(&c.TokenLifetime)},
		{"token_uses", "let a token pass `N` times; a bot gets as many requests for one challenge (default 1)", setInt(&c.TokenUses)},
		{"attempts", "allow `N` challenges in a series (default 4)", setInt(&c.Attempts)},
		{"issue_limit", "allow a client `N` new challenges a minute; -1 is no limit (default 300)", setInt(&c.IssueLimit)},
		{"media_limit", "allow a client `N` fetches of media a minute (default 600)", setInt(&c.MediaLimit)},
		{"answer_limit", "allow a client `N` answers a minute (default 120)", setInt(&c.AnswerLimit)},
		{sharedLimitsKey, "count those limits in the store, so that replicas share them", setBool(&c.SharedLimits)},
		{"drawing_limit", "draw `N` of a site's pictures and sounds at once; -1 is no limit (default half the processors, at least 2)", setInt(&c.DrawingLimit)},
		{"issuing_limit", "make `N` of a site's new challenges at once (default 32)", setInt(&c.IssuingLimit)},
		{"wait_limit", "the `TIME` for which a request queues for either, before it gets 503 (default 1s)", setDuration(&c.WaitLimit)},
		{"trusted_proxies", "a `LIST` of the addresses or prefixes whose proxy header counts", setList(&c.TrustedProxies)},
		{"proxy_header", "the `HEADER` that holds the client's address (default X-Forwarded-For)", setString(&c.ProxyHeader)},
		{"key", "the site's public `KEY`, as in /sites/KEY/ (default " + DefaultSiteKey + ")", setString(&c.Key)},
		{"secret", "the site's `SECRET` for siteverify; prefer the variable or the file (default random)", setExclusive(&c.Secret, &c.SecretEnv, &c.SecretFile)},
		{"secret_file", "read the site's secret from this `FILE`", setExclusive(&c.SecretFile, &c.Secret, &c.SecretEnv)},
		{"origins", "a `LIST` of the origins whose pages may show the widget (default the service's own, and loopback)", setList(&c.Origins)},
		{"kinds", "a `LIST` of the kinds on offer, the default first (default seven); with --auto, of the puzzles (default classic, audio)", setList(&c.Kinds)},
		{"field", "the `NAME` of the form field that gets the token (default captcha-token)", setString(&c.Field)},
		{"language", "the `TAG` of the widget's language when the visitor's is unknown (default en)", setString(&c.Language)},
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
	mergeTables(c.Price, given)
	return cmp.Or(err, checkNotBlank(value))
}

// mergeTables keeps the keys that from lacks, at every depth. A list is replaced whole.
func mergeTables(into, from map[string]any) {
	for key, value := range from {
		old, wasTable := into[key].(map[string]any)
		if table, isTable := value.(map[string]any); isTable && wasTable {
			mergeTables(old, table)
		} else {
			into[key] = value
		}
	}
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

// checkNotBlank catches a shell variable that was never set, which would otherwise restore the default.
func checkNotBlank(value string) error {
	if strings.TrimSpace(value) == "" {
		return errors.New("the value is empty")
	}
	return nil
}

func setString(field *string) func(string) error {
	return func(value string) error {
		*field = value
		return checkNotBlank(value)
	}
}

func setList(field *[]string) func(string) error {
	return func(value string) error {
		*field = strings.Fields(strings.ReplaceAll(value, ",", " "))
		return checkNotBlank(strings.Join(*field, ""))
	}
}

// setPaths parts a list at commas alone, since a path may have spaces.
func setPaths(field *Paths) func(string) error {
	return func(value string) error {
		*field = nil
		for path := range strings.SplitSeq(value, ",") {
			if err := checkNotBlank(path); err != nil {
				return err
			}
			*field = append(*field, strings.TrimSpace(path))
		}
		return nil
	}
}

func setBool(field *bool) func(string) error {
	return func(value string) (err error) {
		if *field, err = strconv.ParseBool(value); err != nil {
			return fmt.Errorf("%.40q is not true or false", value)
		}
		return nil
	}
}

func setDuration(field *Duration) func(string) error {
	return func(value string) error { return field.UnmarshalText([]byte(value)) }
}

func setInt(field *int) func(string) error {
	return func(value string) (err error) {
		if *field, err = strconv.Atoi(value); err != nil {
			return fmt.Errorf("%.40q is not a whole number", value)
		}
		return nil
	}
}

// setExclusive is [setString] for one of several ways to give a value. It clears the
// others, so that a flag overrides the environment and the file whichever they used.
func setExclusive(field *string, others ...*string) func(string) error {
	return func(value string) error {
		for _, other := range others {
			*other = ""
		}
		return setString(field)(value)
	}
}
