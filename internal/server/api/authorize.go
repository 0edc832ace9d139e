package api

import (
	"crypto/sha256"
	"crypto/subtle"
	"net/http"
	"net/netip"
	"net/url"
	"strings"

	"github.com/archipel/archipel/config"
)

// access says who may use some routes of a coordinator that has a token.
type access bool

const (
	needsToken access = false
	isPublic   access = true
)

// authorize lets through the requests that may use some routes.
func (a *api) authorize(next http.Handler, routes access) handler {
	c, origins := a.node.Config, http.NewCrossOriginProtection()
	return func(w http.ResponseWriter, r *http.Request) error {
		w.Header().Set("Cache-Control", "no-store")
		w.Header().Set("X-Content-Type-Options", "nosniff")
		switch {
		case c.API.Token != "":
			if routes == needsToken && !hasToken(r, c.API.Token) && !hasToken(r, c.API.SpareToken) {
				w.Header().Set("WWW-Authenticate", "Bearer")
				return statusErrorf(http.StatusUnauthorized, "the coordinator needs its token: set ARCHIPEL_API_TOKEN, or send it as a bearer token")
			}
		// With no token, any page in a browser on this machine could reach loopback.
		case origins.Check(r) != nil:
			return statusErrorf(http.StatusForbidden, "a page from another origin may not use a coordinator that has no token")
		case !c.Node.Insecure && !isLocalName(r.Host):
			return statusErrorf(http.StatusForbidden, "a coordinator with no token answers only to localhost or its IP address")
		}
		next.ServeHTTP(w, r)
		return nil
	}
}

func hasToken(r *http.Request, token config.Secret) bool {
	scheme, given, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	a, b := sha256.Sum256([]byte(strings.TrimSpace(given))), sha256.Sum256([]byte(strings.TrimSpace(string(token))))
	return subtle.ConstantTimeCompare(a[:], b[:]) == 1 && token != "" && strings.EqualFold(scheme, "Bearer")
}

// isLocalName reports whether a Host header is an IP address or localhost. Any
// other name could be another site's, pointed at this machine by its DNS.
func isLocalName(host string) bool {
	name := (&url.URL{Host: host}).Hostname()
	_, err := netip.ParseAddr(name)
	return err == nil || strings.EqualFold(name, "localhost")
}
