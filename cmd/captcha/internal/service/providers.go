package service

import (
	"fmt"
	"runtime/debug"
	"time"

	"github.com/captcha/captcha/cmd/captcha/internal/provider"
)

// loadProviders reads provider_file, once for all sites.
func (s *Service) loadProviders() (err error) {
	if len(s.config.ProviderFiles) == 0 {
		return nil
	}
	began := time.Now()
	if s.providers, err = provider.Load(s.config.ProviderFiles...); err != nil {
		return fmt.Errorf("provider_file: %w", err)
	}
	debug.FreeOSMemory() // reading takes several times the table's size
	s.log.Info("read provider_file", "took", time.Since(began).Round(time.Millisecond))
	if !s.providers.HasIPv4 || !s.providers.HasIPv6 {
		s.log.Warn("provider_file has one family of addresses, so visitors from the other have no provider; list a file for each",
			"ipv4", s.providers.HasIPv4, "ipv6", s.providers.HasIPv6)
	}
	return nil
}
