// Package service is "captcha serve": the challenge routes and the widget for
// any number of sites, and siteverify and reports for their backends. It wires together
// packages settings, storeurl and siteverify, and adds CORS, metrics and the health check.
package service

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"time"

	"golang.org/x/time/rate"

	"github.com/captcha/captcha/cmd/captcha/internal/hosted"
	"github.com/captcha/captcha/cmd/captcha/internal/provider"
	"github.com/captcha/captcha/cmd/captcha/internal/service/siteverify"
	"github.com/captcha/captcha/cmd/captcha/internal/settings"
	"github.com/captcha/captcha/cmd/captcha/internal/storeurl"
)

// drainTime is how long requests under way get at shutdown: less than the
// 10 s after which Docker kills a process.
const drainTime = 8 * time.Second

// Service is an [http.Handler] that can also listen for itself.
type Service struct {
	config      settings.Config
	addr        *net.TCPAddr
	idleTimeout time.Duration
	tls         *tls.Config
	log         *slog.Logger
	faultLog    rate.Sometimes
	originLog   rate.Sometimes // anyone can bring these about
	hosted      http.HandlerFunc
	metrics     *metrics
	store       *storeurl.Backend
	health      *health
	providers   *provider.Table // nil without provider_file
	sites       []*site
	byKey       map[string]*site
	siteverify  *siteverify.Handler
}

// New checks the config and names the key at fault. It reaches for no store:
// call [Service.Run], or [Service.Connect] and [Service.Close].
func New(config settings.Config, logs io.Writer) (*Service, error) {
	s := &Service{
		config: config, metrics: newMetrics(), faultLog: rate.Sometimes{Interval: time.Second},
		originLog: rate.Sometimes{First: 10, Interval: time.Minute}, hosted: hosted.Handler(),
		byKey: map[string]*site{}, health: newHealth(),
	}
	var logErr, addrErr, tlsErr, storeErr, sitesErr, idleErr error
	s.log, logErr = config.NewLogger(logs)
	s.addr, addrErr = config.ResolveAddr()
	s.idleTimeout, idleErr = config.ResolveIdleTimeout()
	s.tls, tlsErr = config.LoadTLS(s.log)
	s.store, storeErr = storeurl.Parse(config.Store)
	s.sites, sitesErr = resolveSites(&config)
	catalog, catalogErr := settings.NewCatalog(config.Options)
	if err := cmp.Or(logErr, addrErr, tlsErr, storeErr, sitesErr, catalogErr, config.CheckPrice(), idleErr); err != nil {
		return nil, err
	}
	if err := s.store.SetUnpaidCapacity(config.UnpaidCapacity); err != nil {
		return nil, fmt.Errorf("unpaid_capacity: %w", err)
	}
	if err := s.loadProviders(); err != nil {
		return nil, err
	}
	if memory := s.store.Memory(); memory != nil {
		s.metrics.watchMemory(memory)
	}
	verify := siteverify.Options{StoreTimeout: storeurl.Timeout, OnError: s.reportFault, OnUnknownSite: s.metrics.eventCounter("")}
	for _, site := range s.sites {
		if err := s.start(site, catalog); err != nil {
			return nil, fmt.Errorf("site %q: %w", site.Key, err)
		}
		s.byKey[site.Key] = site
		verify.Sites = append(verify.Sites, siteverify.Site{Key: site.Key, Secret: site.Secret, Field: site.Field, Manager: site.manager, Report: s.reporter(site)})
		s.metrics.startSite(site, priceSteps(&config))
	}
	s.siteverify = siteverify.New(verify)
	return s, nil
}

// Connect opens the store and checks that it works.
func (s *Service) Connect(ctx context.Context) error {
	if err := s.store.Connect(ctx, s.log); err != nil {
		return err
	}
	s.store.ProbeMarks(ctx)
	if s.config.TokenUses > 1 {
		if err := s.store.ProbeCounter(ctx); err != nil {
			return fmt.Errorf("token_uses: the store cannot count: %w", err)
		}
	} else if s.config.Auto || s.config.SharedLimits {
		if err := s.store.ProbeCounter(ctx); err != nil {
			s.log.Warn("the store cannot count, so each replica counts for itself until it can", "error", err)
		}
	}
	return nil
}

// Close lets go of the store.
func (s *Service) Close() error { return s.store.Close() }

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
		ReadHeaderTimeout: 5 * time.Second, ReadTimeout: 10 * time.Second,
		WriteTimeout: 30*time.Second + 2*s.config.WaitLimit.Duration, // an inline challenge queues twice
		IdleTimeout:  s.idleTimeout, MaxHeaderBytes: 64 << 10,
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
