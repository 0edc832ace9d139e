package networks

import (
	"cmp"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"github.com/archipel/archipel/internal/read/scenario"
)

// fetcher returns how a network's URLs are opened. One of the settings may open those that it names.
// Any other URL, and any that a redirect leads to, must be among those that the settings allow.
func (r *Registry) fetcher(fromSettings bool) scenario.Fetcher {
	return scenario.Fetcher{IsTrusted: fromSettings, Permit: func(u *url.URL) error {
		if slices.ContainsFunc(r.config.Desk.AllowURLs, func(allowed string) bool { return covers(allowed, u) }) {
			return nil
		}
		return fmt.Errorf("the coordinator may not open %s://%s%.200s; whoever runs it can add that to desk.allow_urls", u.Scheme, u.Host, u.EscapedPath())
	}}
}

// covers reports whether a URL is an allowed one, or lies below it.
func covers(allowed string, u *url.URL) bool {
	base, err := url.Parse(allowed)
	if err != nil || base.Scheme != u.Scheme || !strings.EqualFold(base.Hostname(), u.Hostname()) || port(base) != port(u) {
		return false
	}
	// A server may read any of these as a way out of the folder.
	if strings.Contains(u.Path, "..") || strings.ContainsAny(u.Path, `\%`) {
		return false
	}
	folder := strings.TrimSuffix(base.Path, "/")
	return u.Path == folder || strings.HasPrefix(u.Path, folder+"/")
}

func port(u *url.URL) string {
	return cmp.Or(u.Port(), map[string]string{"http": "80", "https": "443"}[u.Scheme])
}
