package settings

import (
	"errors"
	"fmt"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/BurntSushi/toml"

	"github.com/captcha/captcha/cmd/captcha/internal/storeurl"
	"github.com/captcha/captcha/cmd/captcha/internal/textfile"
	"github.com/captcha/captcha/internal/optionmap"
)

// Config is all that can be set. Each zero field means the default; [All]
// describes them.
type Config struct {
	Addr         string   `toml:"addr"`
	Store        string   `toml:"store"`
	TLSCert      string   `toml:"tls_cert"`
	TLSKey       string   `toml:"tls_key"`
	LogLevel     string   `toml:"log_level"`
	LogFormat    string   `toml:"log_format"`
	MetricsToken string   `toml:"metrics_token"`
	IdleTimeout  Duration `toml:"idle_timeout"`

	UnpaidCapacity int `toml:"unpaid_capacity"`

	// [Load] reads these files into Store and MetricsToken.
	StoreFile        string `toml:"store_file"`
	MetricsTokenFile string `toml:"metrics_token_file"`

	Lifetime       Duration `toml:"lifetime"`
	TokenLifetime  Duration `toml:"token_lifetime"`
	TokenUses      int      `toml:"token_uses"`
	Attempts       int      `toml:"attempts"`
	IssueLimit     int      `toml:"issue_limit"`
	MediaLimit     int      `toml:"media_limit"`
	AnswerLimit    int      `toml:"answer_limit"`
	SharedLimits   bool     `toml:"shared_limits"`
	DrawingLimit   int      `toml:"drawing_limit"`
	IssuingLimit   int      `toml:"issuing_limit"`
	WaitLimit      Duration `toml:"wait_limit"`
	TrustedProxies []string `toml:"trusted_proxies"`
	ProxyHeader    string   `toml:"proxy_header"`

	// Auto turns on the rising price, and Price holds its options.
	Auto  bool          `toml:"auto"`
	Price optionmap.Map `toml:"price"`
	// ProviderFiles may be several, since some publishers have a file for each family of addresses.
	ProviderFiles Paths `toml:"provider_file"`

	// Site is a site if it has a secret or stands alone. Its origins, kinds,
	// field and language are also the defaults of Sites.
	Site
	Sites []Site `toml:"sites"`
	// Options holds kinds' settings by name. The key "kind" lets a name be a new one.
	Options map[string]optionmap.Map `toml:"options"`

	// Only flags set these two, so that no stray file or variable opens a live service.
	TestSeed            string `toml:"-"`
	AllowRemoteTestSeed bool   `toml:"-"`
}

// DefaultSiteKey is the key of a top-level site that sets none.
const DefaultSiteKey = "default"

// Site is one user of the service. Its challenges and tokens count for no other.
type Site struct {
	Key        string   `toml:"key" json:"key"`
	Secret     string   `toml:"secret" json:"secret"`
	SecretEnv  string   `toml:"secret_env" json:"secret_env"`
	SecretFile string   `toml:"secret_file" json:"secret_file"`
	Origins    []string `toml:"origins" json:"origins"`
	Kinds      []string `toml:"kinds" json:"kinds"`
	Field      string   `toml:"field" json:"field"`
	Language   string   `toml:"language" json:"language"`
}

// allSites returns the top level's site, and then the list's.
func (c *Config) allSites() []*Site {
	sites := []*Site{&c.Site}
	for i := range c.Sites {
		sites = append(sites, &c.Sites[i])
	}
	return sites
}

// Duration is a length of time that must have a unit. A bare 300 in TOML would be nanoseconds.
type Duration struct{ time.Duration }

// UnmarshalText reads text such as "90s".
func (d *Duration) UnmarshalText(text []byte) (err error) {
	if d.Duration, err = time.ParseDuration(string(text)); err != nil {
		return fmt.Errorf(`%.40q is not a length of time such as "90s" or "5m"`, text)
	}
	return nil
}

// Paths is one path, or a list of them.
type Paths []string

// UnmarshalTOML reads either.
func (p *Paths) UnmarshalTOML(value any) error {
	if path, ok := value.(string); ok {
		value = []string{path}
	}
	if optionmap.Assign((*[]string)(p), value) != nil || len(*p) == 0 || slices.Contains(*p, "") {
		return errors.New("want the path of a file, or a list of them")
	}
	return nil
}

// readFile sets what a TOML file holds. Its relative paths start from its folder.
func (c *Config) readFile(path string) error {
	dir := filepath.Dir(path)
	text, err := textfile.Read(path)
	if err != nil {
		return err
	}
	if strings.TrimSpace(text) == "" { // more likely a failed deployment than a request for the defaults
		return fmt.Errorf("%s: the file is empty", path)
	}
	if err := c.decode(text); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	files := []*string{&c.TLSCert, &c.TLSKey, &c.StoreFile, &c.MetricsTokenFile}
	for _, site := range c.allSites() {
		files = append(files, &site.SecretFile)
	}
	for i := range c.ProviderFiles {
		files = append(files, &c.ProviderFiles[i])
	}
	for _, file := range files {
		if *file != "" && !filepath.IsAbs(*file) {
			*file = filepath.Join(dir, *file)
		}
	}
	if file, ok := storeurl.SQLiteFile(c.Store); ok && file != "" && !filepath.IsAbs(file) {
		c.Store = "sqlite:" + filepath.Join(dir, file)
	}
	for _, settings := range c.Options {
		settings.Rebase(dir)
	}
	return nil
}

func (c *Config) decode(text string) error {
	var tree map[string]any
	if _, err := toml.Decode(text, &tree); err != nil {
		return redactParseError(err)
	}
	if err := checkKeys(tree, reflect.TypeFor[Config](), ""); err != nil {
		return err
	}
	if err := checkOptionTables(tree["options"]); err != nil {
		return err
	}
	if _, isTable := tree["price"].(map[string]any); !isTable && tree["price"] != nil {
		return errors.New("price: want a table, [price]")
	}
	_, err := toml.Decode(text, c)
	return err
}

// redactParseError keeps a mistyped secret or password out of the message.
func redactParseError(err error) error {
	parse, ok := err.(toml.ParseError)
	if key := strings.ToLower(parse.LastKey); ok && (strings.Contains(key, "secret") || key == "store" || key == "metrics_token") {
		return fmt.Errorf("line %d: bad TOML at or after %s; text goes in straight double quotes", parse.Position.Line, parse.LastKey)
	}
	return err
}

// checkKeys is stricter than the decoder, which takes a key in any letter case.
func checkKeys(table map[string]any, config reflect.Type, prefix string) error {
	known := map[string]bool{}
	for _, field := range reflect.VisibleFields(config) {
		known[field.Tag.Get("toml")] = true
	}
	for key := range table {
		if !known[key] || key == "" || key == "-" {
			return fmt.Errorf("unknown key %.70q", prefix+key)
		}
	}
	sites, _ := table["sites"].([]map[string]any)
	inline, _ := table["sites"].([]any)
	for _, site := range inline {
		if site, ok := site.(map[string]any); ok {
			sites = append(sites, site)
		}
	}
	for _, site := range sites {
		if err := checkKeys(site, reflect.TypeFor[Site](), "sites."); err != nil {
			return err
		}
	}
	return nil
}

// checkOptionTables finds what the decoder would silently ignore: a plain value in place of a table.
func checkOptionTables(options any) error {
	tables, ok := options.(map[string]any)
	if options != nil && !ok {
		return errors.New("options: want tables such as [options.vro]")
	}
	for name, table := range tables {
		if _, ok := table.(map[string]any); !ok {
			return fmt.Errorf("unknown key %.70q: options go under a kind's name, as in [options.vro]", "options."+name)
		}
	}
	return nil
}
