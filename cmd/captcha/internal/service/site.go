package service

import (
	"cmp"
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	mathrand "math/rand/v2"
	"net/netip"
	"strings"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/option"
	"github.com/captcha/captcha/web"
)

const (
	defaultKey = "default"
	testSecret = "test-secret"
	// minSecretBytes puts guessing out of reach, since siteverify has no rate limit.
	minSecretBytes = 16
)

// site is a [Site] at work.
type site struct {
	Site
	madeUpSecret bool
	origins      origins
	manager      *challenge.Manager
	routes       *web.Handler
}

// resolveSites returns the config's sites with their defaults filled in.
func (c *Config) resolveSites() ([]*site, error) {
	var sites []*site
	if c.Secret != "" || len(c.Sites) == 0 {
		first := &site{Site: c.Site, madeUpSecret: c.Secret == ""}
		first.Key = cmp.Or(c.Key, defaultKey)
		if first.Secret = cmp.Or(c.Secret, rand.Text()); first.madeUpSecret && c.TestSeed != "" {
			first.Secret = testSecret
		}
		sites = append(sites, first)
	} else if c.Key != "" {
		return nil, fmt.Errorf("site %.70q: it has no secret", c.Key)
	}
	for _, each := range c.Sites {
		each.Field, each.Language = cmp.Or(each.Field, c.Field), cmp.Or(each.Language, c.Language)
		if each.Origins == nil {
			each.Origins = c.Origins
		}
		if each.Kinds == nil {
			each.Kinds = c.Kinds
		}
		sites = append(sites, &site{Site: each})
	}
	for i, s := range sites {
		if err := s.check(sites[:i], c.TestSeed != ""); err != nil {
			return nil, fmt.Errorf("site %.70q: %w", s.Key, err)
		}
	}
	return sites, nil
}

func (s *site) check(earlier []*site, testing bool) (err error) {
	if option.CheckName(s.Key) != nil || strings.Trim(s.Key, ".") == "" {
		return errors.New("key: want 1 to 64 ASCII letters, digits or any of -_.+")
	}
	if s.Secret = strings.TrimSpace(s.Secret); s.Secret == "" || len(s.Secret) < minSecretBytes && !testing {
		return fmt.Errorf("secret: want %d characters or more", minSecretBytes)
	}
	for _, other := range earlier {
		if other.Key == s.Key || other.Secret == s.Secret {
			return fmt.Errorf("it shares its key or its secret with the site %q", other.Key)
		}
	}
	if s.origins, err = parseOrigins(s.Origins); err != nil {
		return fmt.Errorf("origins: %w", err)
	}
	return nil
}

// start gives a site its manager and its routes.
func (s *Service) start(site *site, catalog *catalog) (err error) {
	c := s.config
	offered, err := catalog.offer(site.Kinds, c.Auto)
	if err != nil {
		return fmt.Errorf("kinds: %w", err)
	}
	proxies, err := parsePrefixes(c.TrustedProxies)
	if err != nil {
		return fmt.Errorf("trusted_proxies: %w", err)
	}
	limits := web.Limits{Issue: c.IssueLimit, Media: c.MediaLimit, Answer: c.AnswerLimit, Shared: c.SharedLimits}
	options := challenge.Options{
		Kinds: offered, Store: s.store, Namespace: site.Key, Observer: s.metrics.observer(site.Key),
		Lifetime: c.Lifetime.Duration, TokenLifetime: c.TokenLifetime.Duration, TokenUses: c.TokenUses, Attempts: c.Attempts,
	}
	if c.TestSeed != "" {
		limits = web.Limits{Issue: challenge.Off, Media: challenge.Off, Answer: challenge.Off}
		options.Rand = mathrand.NewChaCha8(challenge.SeedOf(site.Key + "/" + c.TestSeed))
		options.Namespace = "test/" + site.Key // even on a live store, it gives away no live answer or token
	}
	newRoutes := newFixedRoutes
	if c.Auto {
		newRoutes = c.newAutoRoutes
	}
	site.routes, err = newRoutes(options, web.Options{
		Field: site.Field, Language: site.Language, Scope: scopeFor, OnError: s.reportFault, Logger: s.log,
		Limits: limits, TrustedProxies: proxies, ProxyHeader: c.ProxyHeader,
	})
	if err != nil {
		return errors.New(inConfigTerms(err.Error()))
	}
	site.manager = site.routes.Manager()
	return nil
}

// inConfigTerms rewords an error about a Go option with the key that sets it.
func inConfigTerms(message string) string {
	return strings.NewReplacer(
		"challenge: Options.Lifetime", "lifetime", "challenge: Options.TokenLifetime", "token_lifetime",
		"challenge: Options.TokenUses", "token_uses", "challenge: Options.Attempts", "attempts", "challenge: Options.Kinds", "kinds",
		"captcha: Options.Puzzles", "kinds", "captcha: Options.UnitHashes", "price: unit_hashes", "web: Options.Price.Steps", "price: steps",
		"web: Options.Price.WorkAlone", "price: work_alone", "web: Options.Price.Network", "price: network",
		"web: Options.Price.NormalRate", "price: normal_rate", "web: Options.Price.Fallbacks", "price: fallbacks",
		"web: Options.Price.SiteFallbacks", "price: site_fallbacks", "web: Options.Price.Period", "price: period",
		"web: Options.Limits.Issue", "issue_limit", "web: Options.Limits.Media", "media_limit",
		"web: Options.Limits.Answer", "answer_limit", "web: Options.ProxyHeader", "proxy_header",
		"web: Options.TrustedProxies", "trusted_proxies", "web: Options.Field", "field", "web: Options.Language", "language", ", or add it in Messages", "",
	).Replace(message)
}

func parsePrefixes(texts []string) ([]netip.Prefix, error) {
	var prefixes []netip.Prefix
	for _, text := range texts {
		prefix, err := netip.ParsePrefix(text)
		if addr, notAddr := netip.ParseAddr(text); notAddr == nil {
			prefix, err = addr.Prefix(addr.BitLen())
		}
		if err != nil {
			return nil, fmt.Errorf("%.60q is not an IP address or a prefix such as 10.0.0.0/8", text)
		}
		prefixes = append(prefixes, prefix)
	}
	return prefixes, nil
}

// secretDigest is what secrets are looked up by, so that the time taken says nothing of them.
func secretDigest(secret string) [sha256.Size]byte { return sha256.Sum256([]byte(secret)) }
