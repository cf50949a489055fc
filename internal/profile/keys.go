package profile

import (
	"crypto"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"time"
)

const (
	// serverName is in every coordinator's certificate and in no other. Whoever
	// dials asks for it, as any coordinator is as good as another.
	serverName = "coordinator.geores.invalid"
	validYears = 20
	// clockSkew is how far behind a host's clock may be when the keys are new.
	clockSkew = 24 * time.Hour
)

type keys struct {
	authority *x509.CertPool
	own       tls.Certificate
}

func readKeys(dir string) (*keys, error) {
	authority, err := readPool(filepath.Join(dir, authorityFile))
	if err != nil {
		return nil, err
	}
	own, err := readPair(dir, certificateFile, keyFile)
	if err != nil {
		return nil, err
	}
	if _, err = own.Leaf.Verify(x509.VerifyOptions{Roots: authority, KeyUsages: []x509.ExtKeyUsage{x509.ExtKeyUsageClientAuth}}); err != nil {
		return nil, fmt.Errorf("%s does not go with %s: %w", certificateFile, authorityFile, err)
	}
	return &keys{authority, own}, nil
}

func readPool(path string) (*x509.CertPool, error) {
	text, err := os.ReadFile(path)
	pool := x509.NewCertPool()
	if err == nil && !pool.AppendCertsFromPEM(text) {
		err = fmt.Errorf("%s holds no certificate", path)
	}
	return pool, err
}

// readPair refuses a key that all the machine's users can read. A group may:
// that is how Kubernetes hands a secret to a user other than root.
func readPair(dir, certificate, key string) (tls.Certificate, error) {
	const others = 0o007
	key = filepath.Join(dir, key)
	if info, err := os.Stat(key); err == nil && info.Mode()&others != 0 && runtime.GOOS != "windows" {
		return tls.Certificate{}, fmt.Errorf("%s is open to other users; run chmod 600 on it", key)
	}
	return tls.LoadX509KeyPair(filepath.Join(dir, certificate), key)
}

func roleIn(certificate *x509.Certificate) Role { return Role(certificate.Subject.CommonName) }

// RoleOf returns the role that the other end of a connection has proved, or "".
func RoleOf(state *tls.ConnectionState) Role {
	if state == nil || len(state.VerifiedChains) == 0 {
		return ""
	}
	return roleIn(state.VerifiedChains[0][0])
}

// TLS returns the settings for either end of a link whose other end must have
// one of the given roles in this cluster.
func (p *Profile) TLS(peers ...Role) *tls.Config {
	return &tls.Config{
		MinVersion:   tls.VersionTLS13,
		Certificates: []tls.Certificate{p.keys.own},
		RootCAs:      p.keys.authority,
		ServerName:   serverName,
		ClientCAs:    p.keys.authority,
		ClientAuth:   tls.RequireAndVerifyClientCert,
		VerifyConnection: func(state tls.ConnectionState) error {
			if role := RoleOf(&state); !slices.Contains(peers, role) {
				return fmt.Errorf("the role %q is not admitted on this link", role)
			}
			return nil
		},
	}
}

// A pair is a certificate and its key, in PEM.
type pair struct{ certificate, key []byte }

// sign makes a key and its certificate, which signs itself if there is no authority.
func sign(template *x509.Certificate, authority *tls.Certificate) (pair, error) {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		return pair{}, err
	}
	template.NotBefore, template.NotAfter = time.Now().Add(-clockSkew), time.Now().AddDate(validYears, 0, 0)
	parent, signer := template, crypto.PrivateKey(key)
	if authority != nil {
		parent, signer = authority.Leaf, authority.PrivateKey
	}
	certificate, signErr := x509.CreateCertificate(rand.Reader, template, parent, key.Public(), signer)
	secret, err := x509.MarshalPKCS8PrivateKey(key)
	return pair{
		pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate}),
		pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: secret}),
	}, errors.Join(signErr, err)
}

func newAuthority(cluster string) (pair, error) {
	return sign(&x509.Certificate{
		Subject:  pkix.Name{CommonName: cluster},
		KeyUsage: x509.KeyUsageCertSign, IsCA: true, BasicConstraintsValid: true, MaxPathLenZero: true,
	}, nil)
}

// certify makes the keys of a role. Only a coordinator's can serve; they name
// its host too, and localhost, for browsers.
func certify(authority pair, role Role, host string) (pair, error) {
	signer, err := tls.X509KeyPair(authority.certificate, authority.key)
	if err != nil {
		return pair{}, err
	}
	template := &x509.Certificate{
		Subject:  pkix.Name{CommonName: string(role)},
		KeyUsage: x509.KeyUsageDigitalSignature, ExtKeyUsage: []x509.ExtKeyUsage{x509.ExtKeyUsageClientAuth},
	}
	if role == Coordinator {
		template.ExtKeyUsage = append(template.ExtKeyUsage, x509.ExtKeyUsageServerAuth)
		template.DNSNames = []string{serverName, "localhost"}
		if ip := net.ParseIP(host); ip != nil {
			template.IPAddresses = []net.IP{ip}
		} else {
			template.DNSNames = append(template.DNSNames, host)
		}
	}
	return sign(template, &signer)
}
