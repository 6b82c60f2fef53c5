package storeurl

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"net"
	"net/url"
	"regexp"
	"strings"

	"github.com/redis/go-redis/v9"

	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/store/redisstore"
)

type dialer = func(ctx context.Context, network, addr string) (net.Conn, error)

var redisDatabase = regexp.MustCompile(`^/\d*/?$`)

func (b *Backend) useRedis(u urlParts) error {
	product, topology, _ := strings.Cut(u.scheme, "+")
	isTLS := product == "rediss" || product == "valkeys"
	if !redisDatabase.MatchString(u.path) {
		return errors.New("want the database's number after the host, or nothing")
	}
	if err := moveExtraHostsToQuery(&u, topology); err != nil {
		return err
	}
	dial, err := redisDialer(u, isTLS)
	if err != nil {
		return err
	}
	if u.scheme = "redis"; isTLS {
		u.scheme = "rediss"
	}
	if _, err := url.Parse(u.String()); err != nil { // go-redis would pass this error on, which quotes the URL
		return errMalformedURL
	}
	switch topology {
	case "":
		return openRedis(b, u, redis.ParseURL, func(o *redis.Options) redis.UniversalClient {
			o.Dialer = dial
			return redis.NewClient(o)
		})
	case "cluster":
		return openRedis(b, u, redis.ParseClusterURL, func(o *redis.ClusterOptions) redis.UniversalClient {
			o.Dialer = dial
			return redis.NewClusterClient(o)
		})
	case "sentinel":
		if !u.query.Has("master_name") {
			return errors.New("a sentinel's URL needs ?master_name=NAME")
		}
		return openRedis(b, u, redis.ParseFailoverURL, func(o *redis.FailoverOptions) redis.UniversalClient {
			o.Dialer = dial
			return redis.NewFailoverClient(o)
		})
	}
	return errUnknownScheme
}

// moveExtraHostsToQuery moves all hosts but the first to the parameter in which go-redis wants them.
func moveExtraHostsToQuery(u *urlParts, topology string) error {
	if len(u.hosts) > 1 && topology == "" {
		return errors.New("several hosts need redis+sentinel:// or redis+cluster://")
	}
	for _, addr := range u.hosts[1:] {
		u.query.Add("addr", addr)
	}
	u.hosts = u.hosts[:1]
	for _, addr := range u.query["addr"] {
		if host, port, err := net.SplitHostPort(addr); err != nil || host == "" || port == "" {
			return errors.New("each further host needs the form HOST:PORT")
		}
	}
	return nil
}

// redisDialer takes the parameters of TLS, under the names that redis-py gives them.
// It returns nil, for go-redis's own dialer, without TLS.
func redisDialer(u urlParts, isTLS bool) (dialer, error) {
	files, err := loadTLSFiles(u.take("ssl_ca_certs"), u.take("ssl_certfile"), u.take("ssl_keyfile"))
	certReqs := strings.TrimPrefix(strings.ToLower(u.take("ssl_cert_reqs")), "cert_")
	switch {
	case err != nil:
		return nil, err
	case certReqs != "" && certReqs != "none" && certReqs != "optional" && certReqs != "required":
		return nil, errors.New("ssl_cert_reqs: want required or none")
	case !isTLS && (certReqs != "" || !files.isZero()):
		return nil, errors.New("the ssl_ parameters need rediss://")
	case !isTLS:
		return nil, nil
	}
	skip := u.query.Get("skip_verify")
	first := cmp.Or((&url.URL{Host: u.hosts[0]}).Hostname(), "localhost")
	return func(ctx context.Context, network, addr string) (net.Conn, error) {
		host, _, _ := net.SplitHostPort(addr)
		serverName := host
		if net.ParseIP(host) != nil {
			serverName = first
		}
		// Each node may have a certificate of its own, or all may share the first host's.
		config := files.verified(serverName, cmp.Or(host, first), first)
		if certReqs == "none" || skip == "true" || skip == "1" {
			config = files.unverified(serverName)
		}
		return (&tls.Dialer{Config: config}).DialContext(ctx, network, addr)
	}, nil
}

func openRedis[O any](b *Backend, u urlParts, parse func(string) (*O, error), newClient func(*O) redis.UniversalClient) error {
	options, err := parse(u.String())
	b.open = func(context.Context) (store.Store, error) {
		own := *options // a client writes its defaults into them
		client := newClient(&own)
		b.client = client
		return redisstore.New(client, &redisstore.Options{Timeout: Timeout, UnpaidCapacity: b.unpaidCapacity})
	}
	return err
}
