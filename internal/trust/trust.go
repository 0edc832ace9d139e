// Package trust says which servers a TLS client believes.
package trust

import (
	"crypto/x509"
	"os"

	"github.com/archipel/archipel/internal/input"
)

// Roots returns the system's authorities and those in a PEM file. With no
// file it returns nil, which to crypto/tls means the system's alone.
func Roots(file string) (*x509.CertPool, error) {
	if file == "" {
		return nil, nil
	}
	pem, err := os.ReadFile(file)
	if err != nil {
		return nil, input.Unreadable(file, err)
	}
	roots, err := x509.SystemCertPool()
	if err != nil {
		roots = x509.NewCertPool()
	}
	if !roots.AppendCertsFromPEM(pem) {
		return nil, input.Errorf(file, 0, "holds no PEM certificate")
	}
	return roots, nil
}
