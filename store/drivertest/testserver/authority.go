package testserver

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"net"
	"os"
	"path/filepath"
	"testing"
	"time"
)

// Authority is a private CA for one test. Its files can be read by any account,
// since servers do not run as the test's.
type Authority struct {
	// File holds its certificate, and so does Pool.
	File string
	Pool *x509.CertPool

	t           testing.TB
	dir         string
	certificate *x509.Certificate
	key         *ecdsa.PrivateKey
}

// NewAuthority makes one whose files last until the test ends.
func NewAuthority(t testing.TB) *Authority {
	t.Helper()
	dir, err := os.MkdirTemp("", "authority")
	check(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	check(t, os.Chmod(dir, 0o755))
	a := &Authority{Pool: x509.NewCertPool(), t: t, dir: dir}
	a.certificate, a.key = a.sign(&x509.Certificate{IsCA: true, BasicConstraintsValid: true, KeyUsage: x509.KeyUsageCertSign})
	a.File = a.write("CERTIFICATE", a.certificate.Raw)
	a.Pool.AddCert(a.certificate)
	return a
}

// Issue returns the PEM files of a new certificate for a host's name or address.
func (a *Authority) Issue(host string) (certFile, keyFile string) {
	template := &x509.Certificate{DNSNames: []string{host}}
	if ip := net.ParseIP(host); ip != nil {
		template = &x509.Certificate{IPAddresses: []net.IP{ip}}
	}
	certificate, key := a.sign(template)
	encoded, err := x509.MarshalPKCS8PrivateKey(key)
	check(a.t, err)
	return a.write("CERTIFICATE", certificate.Raw), a.write("PRIVATE KEY", encoded)
}

// sign signs the first certificate with its own key.
func (a *Authority) sign(template *x509.Certificate) (*x509.Certificate, *ecdsa.PrivateKey) {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	check(a.t, err)
	template.Subject = pkix.Name{CommonName: rand.Text()}
	template.NotBefore, template.NotAfter = time.Now().Add(-time.Hour), time.Now().Add(24*time.Hour)
	parent, parentKey := a.certificate, a.key
	if parent == nil {
		parent, parentKey = template, key
	}
	encoded, err := x509.CreateCertificate(rand.Reader, template, parent, key.Public(), parentKey)
	check(a.t, err)
	certificate, err := x509.ParseCertificate(encoded)
	check(a.t, err)
	return certificate, key
}

func (a *Authority) write(label string, content []byte) string {
	path := filepath.Join(a.dir, rand.Text()+".pem")
	check(a.t, os.WriteFile(path, pem.EncodeToMemory(&pem.Block{Type: label, Bytes: content}), 0o600))
	check(a.t, os.Chmod(path, 0o644))
	return path
}
