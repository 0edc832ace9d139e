package node

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"net/netip"
	"time"

	"github.com/archipel/archipel/internal/cluster/gossip"
	"github.com/archipel/archipel/internal/cluster/wire"
	"github.com/archipel/archipel/internal/read/input"
)

const (
	headerTimeout   = 10 * time.Second // for a request's headers to arrive
	idleTimeout     = time.Minute      // after which an unused connection is closed
	shutdownGrace   = 2 * time.Second  // for the last requests to end
	mostHeaderBytes = 64 << 10
)

// Server is a node's HTTP server.
type Server struct {
	URL      string
	node     *Node
	listener net.Listener
	http     http.Server
}

// Listen takes the node's HTTP address. Requests wait until Serve.
func (n *Node) Listen() (*Server, error) {
	c := n.Config.API
	s := &Server{node: n}
	s.http.ReadHeaderTimeout, s.http.ReadTimeout = min(headerTimeout, c.ReadTimeout), c.ReadTimeout
	s.http.IdleTimeout, s.http.MaxHeaderBytes = idleTimeout, mostHeaderBytes
	s.http.ErrorLog = slog.NewLogLogger(n.Log.Handler(), slog.LevelWarn)
	scheme := "http"
	if c.TLSCert != "" && n.Role == gossip.Coordinator {
		certificate, err := tls.LoadX509KeyPair(c.TLSCert, c.TLSKey)
		if err != nil {
			return nil, input.Errorf("", 0, "api.tls_cert and api.tls_key: %w", err)
		}
		scheme, s.http.TLSConfig = "https", &tls.Config{Certificates: []tls.Certificate{certificate}}
	}
	var err error
	s.listener, err = net.Listen("tcp", c.Listen)
	if err != nil {
		return nil, fmt.Errorf("%w; choose another address with --listen", err)
	}
	s.URL = scheme + "://" + s.listener.Addr().String()
	return s, nil
}

// Serving says how another coordinator reaches this server. One that listens on every address is reached at that of its gossip.
func (s *Server) Serving() gossip.Serving {
	address := s.listener.Addr().(*net.TCPAddr).AddrPort()
	if gossiped, err := netip.ParseAddrPort(s.node.Address); err == nil && address.Addr().Unmap().IsUnspecified() {
		address = netip.AddrPortFrom(gossiped.Addr(), address.Port())
	}
	host := netip.AddrPortFrom(address.Addr().Unmap(), address.Port()).String()
	if s.http.TLSConfig == nil {
		return gossip.Serving{URL: "http://" + host}
	}
	return gossip.Serving{URL: "https://" + host, Certificate: wire.Hash(s.http.TLSConfig.Certificates[0].Certificate[0])}
}

// Serve answers the probes, and gives other requests to rest, until ctx ends.
// Then it calls drain, and keeps serving until that returns.
func (s *Server) Serve(ctx context.Context, rest http.Handler, ready func() error, drain func()) error {
	mux := http.NewServeMux()
	mux.Handle("/", rest)
	mux.Handle("GET /metrics", s.node.Metrics)
	mux.Handle("GET /healthz", probe(func() error { return nil }))
	mux.Handle("GET /readyz", probe(func() error {
		if ctx.Err() != nil {
			return errors.New("stopping")
		}
		return ready()
	}))
	s.http.Handler = mux
	s.node.Log.Info("listening", "role", s.node.Role, "url", s.URL, "gossip", s.node.Address, "islands", s.node.Islands)

	failed := make(chan error, 1)
	go func() { failed <- s.accept() }()
	var err error
	select {
	case <-ctx.Done():
	case err = <-failed:
	}
	s.node.Log.Info("stopping")
	drain()
	grace, cancel := context.WithTimeout(context.Background(), shutdownGrace)
	defer cancel()
	if s.http.Shutdown(grace) != nil {
		s.http.Close()
	}
	return err
}

func (s *Server) accept() error {
	if s.http.TLSConfig != nil {
		return s.http.ServeTLS(s.listener, "", "")
	}
	return s.http.Serve(s.listener)
}

func probe(check func() error) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		if err := check(); err != nil {
			http.Error(w, err.Error(), http.StatusServiceUnavailable)
			return
		}
		fmt.Fprintln(w, "ok")
	}
}
