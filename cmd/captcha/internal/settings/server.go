package settings

import (
	"cmp"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/netip"
	"strings"
	"time"
)

const (
	defaultAddr        = "127.0.0.1:8080"
	defaultIdleTimeout = 2 * time.Minute
)

// NewLogger returns a logger with log_level and log_format.
func (c *Config) NewLogger(w io.Writer) (*slog.Logger, error) {
	var level slog.Level
	if level.UnmarshalText([]byte(cmp.Or(c.LogLevel, "info"))) != nil {
		return nil, fmt.Errorf("log_level: %.40q is not debug, info, warn or error", c.LogLevel)
	}
	switch options := (&slog.HandlerOptions{Level: level}); strings.ToLower(c.LogFormat) {
	case "", "text":
		return slog.New(slog.NewTextHandler(w, options)), nil
	case "json":
		return slog.New(slog.NewJSONHandler(w, options)), nil
	default:
		return nil, fmt.Errorf("log_format: %.40q is not text or json", c.LogFormat)
	}
}

// ResolveAddr returns the address to listen on.
func (c *Config) ResolveAddr() (*net.TCPAddr, error) {
	addr, err := net.ResolveTCPAddr("tcp", cmp.Or(c.Addr, defaultAddr))
	switch {
	case err != nil:
		return nil, fmt.Errorf("addr: want HOST:PORT, such as %s: %w", defaultAddr, err)
	case c.TestSeed != "" && !addr.IP.IsLoopback() && !c.AllowRemoteTestSeed:
		return nil, fmt.Errorf("--test-seed gives every answer away and %q is not a loopback address; add --allow-remote-test-seed if that is what you want", c.Addr)
	}
	return addr, nil
}

// ResolveIdleTimeout returns idle_timeout or its default.
func (c *Config) ResolveIdleTimeout() (time.Duration, error) {
	idle := cmp.Or(c.IdleTimeout.Duration, defaultIdleTimeout)
	if idle < time.Second || idle > 24*time.Hour {
		return 0, fmt.Errorf("idle_timeout: %v is outside 1s to 24h", idle)
	}
	return idle, nil
}

// ParseTrustedProxies returns trusted_proxies, with a bare address as a prefix of its full length.
func (c *Config) ParseTrustedProxies() ([]netip.Prefix, error) {
	var prefixes []netip.Prefix
	for _, text := range c.TrustedProxies {
		prefix, err := parsePrefix(text)
		if err != nil {
			return nil, fmt.Errorf("trusted_proxies: %w", err)
		}
		prefixes = append(prefixes, prefix)
	}
	return prefixes, nil
}
