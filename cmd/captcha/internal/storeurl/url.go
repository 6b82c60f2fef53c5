package storeurl

import (
	"cmp"
	"errors"
	"net/url"
	"regexp"
	"slices"
	"strings"
)

var (
	errUnknownScheme = errors.New("want memory, sqlite:FILE, or a redis://, postgres:// or mysql:// URL")
	errMalformedURL  = errors.New("not a URL; percent-encode any of / ? # % @ & in a password")

	parameterName = regexp.MustCompile(`^[A-Za-z_][\w.-]*$`)
	hostAndPort   = regexp.MustCompile(`^(\[[^\]]+\]|[^:\[\]]*)(:\d{0,5})?$`)
	quotedText    = regexp.MustCompile(`"(\\.|[^"\\])*"`)
)

// urlParts is a store's URL in parts. Package url refuses some that providers
// print: those with several hosts, or with a socket's folder for a host.
type urlParts struct {
	scheme string
	user   *url.Userinfo // or nil
	hosts  []string      // each with its port, still percent-encoded
	path   string        // with its slash, still percent-encoded
	query  url.Values
	// sensitiveNames are the names of parameters that may be pieces of a password which was not percent-encoded.
	sensitiveNames []string
}

// splitURL refuses what looks like a password that has run over into the
// parts that errors quote. Its own errors quote nothing.
func splitURL(text string) (u urlParts, err error) {
	text, query, _ := strings.Cut(text, "?")
	scheme, rest, isURL := strings.Cut(text, "://")
	if u.scheme = strings.ToLower(scheme); !isURL && strings.TrimSuffix(u.scheme, ":") != "memory" {
		return urlParts{}, errUnknownScheme
	}
	u.scheme = strings.TrimSuffix(u.scheme, ":")
	authority, path, _ := strings.Cut(rest, "/")
	if strings.Contains(path, "@") || strings.Contains(text+query, "#") {
		return urlParts{}, errMalformedURL
	}
	if at := strings.LastIndexByte(authority, '@'); at >= 0 {
		if u.user, err = parseUser(authority[:at]); err != nil {
			return urlParts{}, errMalformedURL
		}
		authority = authority[at+1:]
	}
	u.hosts, u.path = strings.Split(authority, ","), "/"+path
	if slices.ContainsFunc(u.hosts, func(host string) bool { return !hostAndPort.MatchString(host) }) || !u.parseQuery(query) {
		return urlParts{}, errMalformedURL
	}
	return u, nil
}

func parseUser(text string) (*url.Userinfo, error) {
	name, password, hasPassword := strings.Cut(text, ":")
	name, nameErr := url.PathUnescape(name)
	password, passwordErr := url.PathUnescape(password)
	if hasPassword {
		return url.UserPassword(name, password), cmp.Or(nameErr, passwordErr)
	}
	return url.User(name), nameErr
}

func (u *urlParts) parseQuery(query string) (ok bool) {
	unescape := url.QueryUnescape
	if strings.HasPrefix(u.scheme, "postgres") {
		unescape = url.PathUnescape // to libpq a plus is no space
	}
	u.query = url.Values{}
	afterPassword := strings.Contains(query, "@")
	for pair := range strings.FieldsFuncSeq(query, func(r rune) bool { return r == '&' }) {
		name, escaped, hasValue := strings.Cut(pair, "=")
		value, err := unescape(escaped)
		if err != nil || !hasValue || !parameterName.MatchString(name) {
			return false
		}
		isPassword := strings.Contains(strings.ToLower(name), "password")
		if afterPassword && !isPassword {
			u.sensitiveNames = append(u.sensitiveNames, name)
		}
		afterPassword = afterPassword || isPassword
		u.query.Add(name, value)
	}
	return true
}

// take removes the parameters of these names, in any letter case, and returns one's value.
func (u urlParts) take(names ...string) (value string) {
	for given, values := range u.query {
		if slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, given) }) {
			value = values[len(values)-1]
			delete(u.query, given)
		}
	}
	return value
}

// String puts the parts together, encoded so that every driver splits them alike.
func (u urlParts) String() string {
	user := ""
	if u.user != nil {
		user = u.user.String() + "@"
	}
	return u.scheme + "://" + user + strings.Join(u.hosts, ",") + u.path + "?" + u.encodedQuery()
}

// encodedQuery has no plus for a space, which libpq would keep, and leaves commas
// bare, since the MySQL driver does not decode its list of character sets.
func (u urlParts) encodedQuery() string {
	return strings.NewReplacer("+", "%20", "%2C", ",").Replace(u.query.Encode())
}

// redact removes the quoted values from a parser's error.
func (u urlParts) redact(err error) error {
	if err == nil {
		return nil
	}
	return u.redactNames(errors.New(quotedText.ReplaceAllStringFunc(err.Error(), func(quoted string) string {
		if u.query.Has(strings.Trim(quoted, `"`)) {
			return quoted
		}
		return `"…"`
	})))
}

// redactNames keeps sensitiveNames out of an error.
func (u urlParts) redactNames(err error) error {
	text := err.Error()
	for _, name := range u.sensitiveNames {
		text = regexp.MustCompile(`\b`+regexp.QuoteMeta(name)).ReplaceAllLiteralString(text, "…")
	}
	if text == err.Error() {
		return err
	}
	return errors.New(text + " (a parameter's name is left out, as it may be part of a password; percent-encode any of ? & @ there)")
}
