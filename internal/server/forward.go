package server

import (
	"context"
	"crypto/tls"
	"errors"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/httputil"
	"net/url"
	"sync"
	"time"

	"github.com/archipel/archipel/internal/cluster/gossip"
	"github.com/archipel/archipel/internal/cluster/node"
	"github.com/archipel/archipel/internal/cluster/wire"
	"github.com/archipel/archipel/internal/guard"
	"github.com/archipel/archipel/internal/server/api"
)

// forwardedHeader marks a request that a standby has passed on, so that no other passes it on again.
const forwardedHeader = "Archipel-Forwarded"

// forwarder is a standby's API. It passes each request on to the leader as it is, and the leader's guards judge it.
//
// Only gossip, which has a key, says where the leader is. Whoever can write to Redis cannot draw the clients' token elsewhere.
type forwarder struct {
	leader func() *gossip.Member // nil if there is none, or it is this coordinator

	mu        sync.Mutex
	to        gossip.Serving // for which the transport was made
	transport *http.Transport
}

func newForwarder(leader func() *gossip.Member) *forwarder {
	return &forwarder{leader: leader, transport: new(http.Transport)}
}

// ServeHTTP passes a request on. It gives up when another coordinator leads, this one too, since the last may be frozen.
func (f *forwarder) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	leader := f.leader()
	if leader == nil || r.Header.Get(forwardedHeader) != "" {
		api.Unavailable(w, "this coordinator stands by, and no other leads at the moment")
		return
	}
	target, err := url.Parse(leader.Serving.URL)
	if err != nil {
		api.Unavailable(w, "the leading coordinator gives no address")
		return
	}
	ctx, cancel := context.WithCancel(r.Context())
	defer cancel()
	guard.Go(func() {
		defer cancel()
		f.awaitChange(ctx, leader.Name)
	}, func(error) {})
	proxy := httputil.ReverseProxy{
		Rewrite: func(p *httputil.ProxyRequest) {
			p.SetURL(target)
			p.Out.Host = p.In.Host // which the guards look at
			p.Out.Header.Set(forwardedHeader, "1")
		},
		Transport: f.transportTo(leader.Serving), ErrorLog: log.New(io.Discard, "", 0),
		ErrorHandler: func(w http.ResponseWriter, _ *http.Request, _ error) {
			api.Unavailable(w, "the leading coordinator does not answer; a standby takes over within seconds")
		},
	}
	proxy.ServeHTTP(w, r.WithContext(ctx))
}

// awaitChange returns when some coordinator is no longer the one to pass requests to, or ctx ends.
func (f *forwarder) awaitChange(ctx context.Context, name string) {
	const checkEvery = 100 * time.Millisecond
	for node.Sleep(ctx, checkEvery) {
		if leader := f.leader(); leader == nil || leader.Name != name {
			return
		}
	}
}

// transportTo trusts the one certificate that the leader has announced. That names the service, and not the leader's own address.
func (f *forwarder) transportTo(to gossip.Serving) *http.Transport {
	f.mu.Lock()
	defer f.mu.Unlock()
	if to != f.to {
		f.transport.CloseIdleConnections()
		f.to, f.transport = to, &http.Transport{
			DialContext: (&net.Dialer{Timeout: 3 * time.Second}).DialContext, IdleConnTimeout: 30 * time.Second, MaxIdleConnsPerHost: 16, DisableCompression: true,
			TLSClientConfig: &tls.Config{InsecureSkipVerify: true, VerifyConnection: func(s tls.ConnectionState) error {
				if wire.Hash(s.PeerCertificates[0].Raw) != to.Certificate {
					return errors.New("the certificate is not the leader's")
				}
				return nil
			}},
		}
	}
	return f.transport
}
