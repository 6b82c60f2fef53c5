package settings

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

const (
	environPrefix  = "CAPTCHA_"
	configVariable = environPrefix + "CONFIG"
)

// Flag is a [Setting] as given on a command line.
type Flag struct{ Key, Value string }

// Load reads a config from a file ("" for that of CAPTCHA_CONFIG, or none), then
// from the environment, then from flags. Each overrides those before it.
func Load(file string, environ []string, flags []Flag) (Config, error) {
	var c Config
	variables := map[string]string{}
	for _, variable := range environ {
		name, value, _ := strings.Cut(variable, "=")
		variables[name] = strings.TrimSpace(value)
	}
	if file = cmp.Or(file, variables[configVariable]); file != "" {
		if err := c.readFile(file); err != nil {
			return c, err
		}
	}
	known, setters := map[string]bool{configVariable: true}, map[string]func(string) error{}
	for _, setting := range c.settings() {
		name := environPrefix + strings.ToUpper(setting.Key)
		known[name], setters[setting.Key] = true, setting.set
		if value, ok := variables[name]; ok {
			if fileVariable := name + strings.ToUpper(fileSuffix); variables[fileVariable] != "" {
				return c, fmt.Errorf("%s and %s are both set; keep one", name, fileVariable)
			}
			if err := setting.set(value); err != nil {
				return c, fmt.Errorf("%s: %w", name, err)
			}
		}
	}
	for _, flag := range flags {
		if err := setters[flag.Key](flag.Value); err != nil {
			return c, fmt.Errorf("--%s: %w", strings.ReplaceAll(flag.Key, "_", "-"), err)
		}
	}

	if err := cmp.Or(readSecretFile("store", &c.Store, c.StoreFile), readSecretFile("metrics_token", &c.MetricsToken, c.MetricsTokenFile)); err != nil {
		return c, err
	}
	for _, site := range c.allSites() {
		if err := site.readSecret(variables); err != nil {
			return c, fmt.Errorf("site %.70q: %w", cmp.Or(site.Key, DefaultSiteKey), err)
		}
		known[site.SecretEnv] = true
	}
	for _, name := range slices.Sorted(maps.Keys(variables)) {
		if strings.HasPrefix(name, environPrefix) && !known[name] && !isKubernetesServiceLink(name) {
			return c, fmt.Errorf("unknown environment variable %.70q", name)
		}
	}
	return c, nil
}

func (s *Site) readSecret(variables map[string]string) error {
	if err := readSecretFile("secret", &s.Secret, s.SecretFile); err != nil || s.SecretEnv == "" {
		return err
	}
	if s.Secret != "" {
		return fmt.Errorf("it has a secret, and another in %.70q", s.SecretEnv)
	}
	if s.Secret = variables[s.SecretEnv]; s.Secret == "" {
		return fmt.Errorf("secret_env: the variable %.70q is not set", s.SecretEnv)
	}
	return nil
}

// isKubernetesServiceLink spots what Kubernetes puts in every pod's environment for a service named captcha.
func isKubernetesServiceLink(name string) bool {
	return strings.Contains(name, "_PORT") || strings.HasSuffix(name, "_SERVICE_HOST")
}
