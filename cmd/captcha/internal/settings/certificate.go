package settings

import (
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"sync"
	"time"

	"golang.org/x/time/rate"
)

// certificateReloadInterval is the least time between two readings of the files.
const certificateReloadInterval = time.Second

// certificate is the pair in tls_cert and tls_key, which a renewal may replace.
type certificate struct {
	certFile, keyFile string
	log               *slog.Logger
	warning           rate.Sometimes

	mu     sync.Mutex
	pair   *tls.Certificate
	readAt time.Time
}

// LoadTLS returns a server's TLS config, which reloads a renewed certificate, or nil without tls_cert.
func (c *Config) LoadTLS(log *slog.Logger) (*tls.Config, error) {
	if (c.TLSCert == "") != (c.TLSKey == "") {
		return nil, errors.New("tls_cert and tls_key go together")
	} else if c.TLSCert == "" {
		return nil, nil
	}
	cert := &certificate{certFile: c.TLSCert, keyFile: c.TLSKey, log: log, warning: rate.Sometimes{Interval: time.Minute}}
	if err := cert.read(); err != nil {
		return nil, err
	}
	return &tls.Config{GetCertificate: cert.current}, nil
}

// read ignores modification times, since a renewal that swaps a symlink may keep them.
func (c *certificate) read() error {
	c.readAt = time.Now()
	pair, err := tls.LoadX509KeyPair(c.certFile, c.keyFile)
	if err != nil {
		return fmt.Errorf("tls_cert, tls_key: %w", err)
	}
	c.pair = &pair
	return nil
}

// current keeps the last good pair while a renewal has written only one of the files.
func (c *certificate) current(*tls.ClientHelloInfo) (*tls.Certificate, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if time.Since(c.readAt) >= certificateReloadInterval {
		if err := c.read(); err != nil {
			c.warning.Do(func() { c.log.Warn("keeping the earlier certificate", "error", err) })
		}
	}
	return c.pair, nil
}
