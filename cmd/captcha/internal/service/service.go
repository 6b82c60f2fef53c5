// Package service is "captcha serve": the challenge routes and the widget for
// any number of sites, and siteverify for their backends.
package service

import (
	"cmp"
	"context"
	"crypto/sha256"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"strings"
	"time"

	"golang.org/x/time/rate"

	"github.com/captcha/captcha/cmd/captcha/internal/hosted"
)

const (
	defaultAddr        = "127.0.0.1:8080"
	defaultIdleTimeout = 2 * time.Minute
	// drainTime is how long requests under way get at shutdown: less than the
	// 10 s after which Docker kills a process.
	drainTime = 8 * time.Second
)

// Service is an [http.Handler] that can also listen for itself.
type Service struct {
	config    Config
	addr      *net.TCPAddr
	tls       *tls.Config
	log       *slog.Logger
	faultLog  rate.Sometimes
	originLog rate.Sometimes // anyone can bring these about
	hosted    http.HandlerFunc
	metrics   *metrics
	store     *backend
	health    health
	sites     []*site
	byKey     map[string]*site
	bySecret  map[[sha256.Size]byte]*site
}

// New checks the config and names the key at fault. It reaches for no store:
// call [Service.Run], or [Service.Connect] and [Service.Close].
func New(config Config, logs io.Writer) (*Service, error) {
	s := &Service{
		config: config, metrics: newMetrics(), faultLog: rate.Sometimes{Interval: time.Second},
		originLog: rate.Sometimes{First: 10, Interval: time.Minute}, hosted: hosted.Handler(),
		byKey: map[string]*site{}, bySecret: map[[sha256.Size]byte]*site{},
	}
	var logErr, addrErr, tlsErr, storeErr, sitesErr error
	s.log, logErr = config.newLogger(logs)
	s.addr, addrErr = config.resolveAddr()
	s.tls, tlsErr = config.loadTLS(s.log)
	s.store, storeErr = parseStore(config.Store)
	s.sites, sitesErr = config.resolveSites()
	catalog, catalogErr := newCatalog(config.Options)
	if err := cmp.Or(logErr, addrErr, tlsErr, storeErr, sitesErr, catalogErr, config.checkPrice(), config.checkIdleTimeout()); err != nil {
		return nil, err
	}
	if s.store.memory != nil {
		s.metrics.watchMemory(s.store.memory)
	}
	for _, site := range s.sites {
		if err := s.start(site, catalog); err != nil {
			return nil, fmt.Errorf("site %q: %w", site.Key, err)
		}
		s.byKey[site.Key], s.bySecret[secretDigest(site.Secret)] = site, site
		s.metrics.startSite(site, config.priceSteps())
	}
	return s, nil
}

func (c *Config) newLogger(w io.Writer) (*slog.Logger, error) {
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

func (c *Config) resolveAddr() (*net.TCPAddr, error) {
	addr, err := net.ResolveTCPAddr("tcp", cmp.Or(c.Addr, defaultAddr))
	switch {
	case err != nil:
		return nil, fmt.Errorf("addr: want HOST:PORT, such as %s: %w", defaultAddr, err)
	case c.TestSeed != "" && !addr.IP.IsLoopback() && !c.AllowRemoteTestSeed:
		return nil, fmt.Errorf("--test-seed gives every answer away and %q is not a loopback address; add --allow-remote-test-seed if that is what you want", c.Addr)
	}
	return addr, nil
}

func (c *Config) checkIdleTimeout() error {
	if idle := c.IdleTimeout.Duration; idle != 0 && (idle < time.Second || idle > 24*time.Hour) {
		return fmt.Errorf("idle_timeout: %v is outside 1s to 24h", idle)
	}
	return nil
}

// Connect opens the store and checks that it works.
func (s *Service) Connect(ctx context.Context) error {
	if err := s.store.connect(ctx, s.log); err != nil {
		return err
	}
	if s.config.TokenUses > 1 {
		if err := s.store.probeCounts(ctx); err != nil {
			return fmt.Errorf("token_uses: the store cannot count: %w", err)
		}
	} else if s.config.Auto || s.config.SharedLimits {
		if err := s.store.probeCounts(ctx); err != nil {
			s.log.Warn("the store cannot count, so each replica counts for itself until it can", "error", err)
		}
	}
	return nil
}

// Close lets go of the store.
func (s *Service) Close() error { return s.store.close() }

// Run connects, tells out how to use the service, and serves until ctx ends.
// Then it lets the requests under way finish.
func (s *Service) Run(ctx context.Context, out io.Writer) (err error) {
	defer func() { err = errors.Join(err, s.Close()) }()
	if err := s.Connect(ctx); err != nil {
		return err
	}
	listener, err := net.ListenTCP("tcp", s.addr)
	if err != nil {
		return fmt.Errorf("%w; choose another address with --addr", err)
	}
	server := &http.Server{
		Handler: s, TLSConfig: s.tls, ErrorLog: slog.NewLogLogger(s.log.Handler(), slog.LevelWarn),
		ReadHeaderTimeout: 5 * time.Second, ReadTimeout: 10 * time.Second, WriteTimeout: 30 * time.Second,
		IdleTimeout: cmp.Or(s.config.IdleTimeout.Duration, defaultIdleTimeout), MaxHeaderBytes: 64 << 10,
	}
	s.announce(out, listener.Addr().(*net.TCPAddr))
	stopped := make(chan error, 1)
	go func() {
		if s.tls != nil {
			stopped <- server.ServeTLS(listener, "", "")
		} else {
			stopped <- server.Serve(listener)
		}
	}()
	select {
	case err := <-stopped:
		return err
	case <-ctx.Done():
	}

	s.log.Info("shutting down")
	drain, cancel := context.WithTimeout(context.WithoutCancel(ctx), drainTime)
	defer cancel()
	if server.Shutdown(drain) != nil {
		s.log.Warn("cutting off requests that did not finish")
		_ = server.Close()
	}
	if err := <-stopped; !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

// reportFault counts every fault, and logs one a second: a store that is down fails every request.
func (s *Service) reportFault(ctx context.Context, err error) {
	if errors.Is(ctx.Err(), context.Canceled) {
		return // the client hung up
	}
	s.metrics.faults.Inc()
	s.faultLog.Do(func() { s.log.ErrorContext(ctx, "request failed", "error", err) })
}
