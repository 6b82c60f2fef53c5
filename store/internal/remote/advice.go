package remote

import (
	"fmt"
	"slices"
	"strings"
)

// Advice says what to change after an error whose text holds any of the signs.
type Advice struct {
	Signs  []string
	Change string
}

// anyServer is the advice for what can fail on the way to a server of any kind.
var anyServer = []Advice{
	{[]string{"connection refused", "no such host"}, "check the host and the port, and that the server is running"},
	{[]string{"certificate signed by unknown authority"}, "give the client the certificate of the server's CA"},
	{[]string{"certificate is valid for", "cannot validate certificate for"}, "reach the server by a name that its certificate holds"},
	{[]string{"does not look like a TLS handshake"}, "this port does not speak TLS"},
	{[]string{"deadline exceeded", "i/o timeout"}, "check that the server is up and not overloaded, and that no firewall drops the traffic"},
}

// Mentions reports whether err's text holds any of the signs. The stores go by
// texts, since they do not import every driver.
func Mentions(err error, signs ...string) bool {
	return err != nil && slices.ContainsFunc(signs, func(sign string) bool { return strings.Contains(err.Error(), sign) })
}

func (c Caller) advise(err error) error {
	for _, advice := range slices.Concat(*c.advice, anyServer) {
		if Mentions(err, advice.Signs...) {
			return fmt.Errorf("%w; %s", err, advice.Change)
		}
	}
	return err
}
