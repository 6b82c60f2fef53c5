package service

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	mathrand "math/rand/v2"
	"net/http"
	"strings"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/cmd/captcha/internal/service/siteverify"
	"github.com/captcha/captcha/cmd/captcha/internal/settings"
	"github.com/captcha/captcha/internal/option"
	"github.com/captcha/captcha/web"
)

const (
	testSecret = "test-secret"
	// minSecretBytes puts guessing out of reach, since siteverify has no rate limit.
	minSecretBytes = 16
)

// site is a [settings.Site] at work.
type site struct {
	settings.Site
	madeUpSecret bool
	origins      origins
	manager      *challenge.Manager
	routes       *web.Handler
}

// resolveSites returns the config's sites with their defaults filled in.
func resolveSites(c *settings.Config) ([]*site, error) {
	var sites []*site
	if c.Secret != "" || len(c.Sites) == 0 {
		first := &site{Site: c.Site, madeUpSecret: c.Secret == ""}
		first.Key = cmp.Or(c.Key, settings.DefaultSiteKey)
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
func (s *Service) start(site *site, catalog *settings.Catalog) (err error) {
	c := s.config
	offered, err := catalog.Kinds(site.Kinds, c.Auto)
	if err != nil {
		return fmt.Errorf("kinds: %w", err)
	}
	proxies, err := c.ParseTrustedProxies()
	if err != nil {
		return err
	}
	options := challenge.Options{
		Kinds: offered, Store: s.store, Namespace: site.Key, Events: s.metrics.eventCounter(site.Key),
		Lifetime: c.Lifetime.Duration, TokenLifetime: c.TokenLifetime.Duration, TokenUses: c.TokenUses, Attempts: c.Attempts,
	}
	if c.TestSeed != "" {
		options.Rand = mathrand.NewChaCha8(challenge.SeedOf(site.Key + "/" + c.TestSeed))
		options.Namespace = "test/" + site.Key // even on a live store, it gives away no live answer or token
	}
	routes := web.Options{
		Field: site.Field, Language: site.Language, Scope: scopeFor, OnError: s.reportFault, Logger: s.log,
		Limits: limitsOf(&c), TrustedProxies: proxies, ProxyHeader: c.ProxyHeader,
	}
	if c.Auto {
		site.routes, err = s.newAutoRoutes(site, options, routes)
	} else {
		site.routes, err = newFixedRoutes(options, routes)
	}
	if err != nil {
		return settings.RenameOption(err)
	}
	site.manager = site.routes.Manager()
	return nil
}

// limitsOf lifts the rate limits under a test seed, and sheds no load there unless told to.
func limitsOf(c *settings.Config) web.Limits {
	limits := web.Limits{Drawing: c.DrawingLimit, Issuing: c.IssuingLimit, Wait: c.WaitLimit.Duration}
	if c.TestSeed == "" {
		limits.Issue, limits.Media, limits.Answer, limits.Shared = c.IssueLimit, c.MediaLimit, c.AnswerLimit, c.SharedLimits
	} else {
		limits.Issue, limits.Media, limits.Answer = challenge.Off, challenge.Off, challenge.Off
		limits.Drawing, limits.Issuing = cmp.Or(limits.Drawing, challenge.Off), cmp.Or(limits.Issuing, challenge.Off)
	}
	return limits
}

// reporter returns a site's [siteverify.Site.Report], which counts the reports that are taken.
func (s *Service) reporter(site *site) func(context.Context, string, web.Outcome) error {
	return func(ctx context.Context, reference string, outcome web.Outcome) error {
		err := site.routes.Report(ctx, reference, outcome)
		if err == nil {
			s.metrics.reports.WithLabelValues(site.Key, string(outcome)).Inc()
		}
		return err
	}
}

// scopeFor adds the page's host name to the scope that it asks for, for siteverify to report.
func scopeFor(r *http.Request, asked string) (string, error) {
	page, _ := parseOrigin(r.Header.Get("Origin"))
	return siteverify.Scope(page.host, asked)
}
