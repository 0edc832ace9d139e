//go:build unix

package clustertest

import (
	"io"
	"net"
	"sync/atomic"
	"testing"
)

// Proxy forwards connections to a server.
type Proxy struct {
	Address string
	Cut     atomic.Bool // while it is set, the proxy swallows everything, as a broken network does
	server  atomic.Pointer[string]
}

// StartProxy returns one on loopback.
func StartProxy(t testing.TB, server string) *Proxy {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { listener.Close() })
	l := &Proxy{Address: listener.Addr().String()}
	l.PointAt(server)
	go func() {
		for {
			near, err := listener.Accept()
			if err != nil {
				return
			}
			far, err := net.Dial("tcp", *l.server.Load())
			if err != nil {
				near.Close()
				continue
			}
			go l.forward(near, far)
			go l.forward(far, near)
		}
	}()
	return l
}

// PointAt sends new connections to another server, and leaves the old ones as they are. So does a name or an address that fails over.
func (l *Proxy) PointAt(server string) { l.server.Store(&server) }

func (l *Proxy) forward(to io.WriteCloser, from io.Reader) {
	defer to.Close()
	buffer := make([]byte, 32<<10)
	for {
		n, err := from.Read(buffer)
		if err == nil && !l.Cut.Load() {
			_, err = to.Write(buffer[:n])
		}
		if err != nil {
			return
		}
	}
}
