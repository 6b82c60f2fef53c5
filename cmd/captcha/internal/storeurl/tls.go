package storeurl

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"

	"github.com/captcha/captcha/cmd/captcha/internal/textfile"
)

// tlsFiles holds the CA and the client certificate for connections to a store.
type tlsFiles struct {
	roots        *x509.CertPool // nil for the system's
	certificates []tls.Certificate
}

// loadTLSFiles reads the PEM files that a URL names. Any may be "".
func loadTLSFiles(caFile, certFile, keyFile string) (t tlsFiles, err error) {
	if caFile != "" {
		text, err := textfile.Read(caFile)
		if err != nil {
			return t, fmt.Errorf("the CA's file: %w", err)
		}
		if t.roots = x509.NewCertPool(); !t.roots.AppendCertsFromPEM([]byte(text)) {
			return t, fmt.Errorf("the CA's file %s holds no certificate in PEM form", caFile)
		}
	}
	if certFile != "" || keyFile != "" {
		pair, err := tls.LoadX509KeyPair(certFile, keyFile)
		if err != nil {
			return t, fmt.Errorf("the client's certificate and key: %w", err)
		}
		t.certificates = []tls.Certificate{pair}
	}
	return t, nil
}

func (t tlsFiles) isZero() bool { return t.roots == nil && t.certificates == nil }

// unverified encrypts, and accepts any certificate.
func (t tlsFiles) unverified(serverName string) *tls.Config {
	return &tls.Config{ServerName: serverName, Certificates: t.certificates, InsecureSkipVerify: true}
}

// verified requires a certificate from a trusted CA for one of the names, of which ""
// stands for any. Package tls alone can check for exactly one name.
func (t tlsFiles) verified(serverName string, names ...string) *tls.Config {
	config := t.unverified(serverName)
	config.VerifyConnection = func(state tls.ConnectionState) error {
		options := x509.VerifyOptions{Roots: t.roots, Intermediates: x509.NewCertPool()}
		for _, intermediate := range state.PeerCertificates[1:] {
			options.Intermediates.AddCert(intermediate)
		}
		err := errors.New("there is no name to check the certificate for")
		for _, options.DNSName = range names {
			if _, err = state.PeerCertificates[0].Verify(options); err == nil {
				break
			}
		}
		return err
	}
	return config
}
