package service

import (
	"cmp"
	"fmt"
	"io"
	"net"
	"strconv"
	"strings"
)

const testWarning = "TEST MODE: every answer is given away and there are no rate limits. Never let real visitors reach this service."

const bareWorkWarning = "bare pow is on offer beside a puzzle, so people solve puzzles while a bot picks pow and passes for a moment of CPU time; " +
	"use --auto, or set kinds such as classic+pow,audio+pow"

const madeUpSecretWarning = "no secret is set, so each replica on this store makes up its own, as does each restart, and siteverify refuses the others'; " +
	"give them all the same one in CAPTCHA_SECRET or --secret-file"

// announce logs the start, and tells out how to use the service. Scripts read
// the URL from the first line.
func (s *Service) announce(out io.Writer, addr *net.TCPAddr) {
	base, first := s.baseURL(addr), s.sites[0]
	var text strings.Builder
	say := func(format string, args ...any) { _, _ = fmt.Fprintf(&text, format+"\n", args...) }

	say("Listening on %s\n", base)
	for _, site := range s.sites {
		say("Site %q, at /sites/%[1]s/, offers %s.", site.Key, strings.Join(site.manager.Kinds(""), ", "))
		if !s.config.Auto && hasBareWorkBesidePuzzle(site.manager.Options().Kinds) {
			s.log.Warn(bareWorkWarning, "site", site.Key)
		}
	}
	if first.madeUpSecret && s.store.Memory() == nil && s.config.TestSeed == "" {
		s.log.Warn(madeUpSecretWarning)
	}
	if s.config.Auto {
		say("The price rises for a client that keeps coming. Behind a proxy, set --trusted-proxies.")
	}
	say("\n1. Put the widget inside your form:\n")
	say(`   <script src="%s/widget.js" defer></script>`, base)
	say(`   <captcha-widget scope="signup"></captcha-widget>`)
	say("\n2. On your server, check the form's %s field:\n", cmp.Or(first.Field, "captcha-token"))
	if first.madeUpSecret {
		say("   curl %s/siteverify -d secret=%s -d response=TOKEN\n", base, first.Secret)
		say("That secret is for this run. Set CAPTCHA_SECRET to have one that lasts.")
	} else {
		say("   curl %s/siteverify -d secret=SECRET -d response=TOKEN\n", base)
	}
	if len(first.Origins) == 0 {
		say("Pages on loopback may show the widget. Allow others with --origins.")
	}
	say("Also here: /openapi.json, /healthz, /metrics. More settings: captcha help serve")
	if s.config.TestSeed != "" {
		say("\n%s\n%s\nGET /test/solution/{id} gives a challenge's solution.\n%[1]s", strings.Repeat("!", 78), testWarning)
		s.log.Error(testWarning) // at the level that no setting hides
	}
	s.log.Info("listening", "addr", addr.String(), "tls", s.tls != nil, "store", s.store.Name(), "sites", len(s.sites))
	_, _ = io.WriteString(out, text.String())
}

func (s *Service) baseURL(addr *net.TCPAddr) string {
	scheme, host := "http", addr.IP.String()
	if s.tls != nil {
		scheme = "https"
	}
	if addr.IP.IsUnspecified() {
		host = "localhost"
	}
	return scheme + "://" + net.JoinHostPort(host, strconv.Itoa(addr.Port))
}
