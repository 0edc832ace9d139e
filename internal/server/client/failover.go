package client

import (
	"cmp"
	"context"
	"io"
	"net/http"
	"time"

	"github.com/archipel/archipel/internal/guard"
)

const (
	// askAgainAfter is how long a request waits for an answer before it is also sent to the next address. A coordinator
	// that is frozen and one that is compiling look the same from here, so the first try is not given up.
	askAgainAfter = 1500 * time.Millisecond
	// getAgainAfter is the same for a request that only reads, which a coordinator answers at once.
	getAgainAfter = 300 * time.Millisecond
	// fewestTries is for a single address, behind which another connection may reach another coordinator.
	fewestTries = 3
	// mostRepeatedBytes keeps an upload that is merely slow from being sent twice at once.
	mostRepeatedBytes = 1 << 20
)

// address returns the one that last answered.
func (c *Client) address() string { return c.addresses[c.current.Load()] }

// preferNext makes the next address the first to be tried.
func (c *Client) preferNext() { c.current.Store((c.current.Load() + 1) % int64(len(c.addresses))) }

// try is one sending of a request.
type try struct {
	address  int
	cancel   context.CancelFunc
	response *http.Response
	err      error
}

// askAny returns the first answer that any address gives. Every request of this client is safe to repeat.
func (c *Client) askAny(ctx context.Context, r apiRequest) (*http.Response, error) {
	first, most := int(c.current.Load()), max(len(c.addresses), fewestTries)
	patience := askAgainAfter
	if r.method == http.MethodGet {
		patience = getAgainAfter
	}
	var tries []*try
	ended := make(chan *try, most)
	start := func() {
		own, cancel := context.WithCancel(ctx)
		t := &try{address: (first + len(tries)) % len(c.addresses), cancel: cancel}
		tries = append(tries, t)
		go func() {
			defer func() { ended <- t }()
			defer guard.Recover(&t.err)
			t.response, t.err = c.ask(own, c.addresses[t.address], r)
		}()
	}
	var answered *try
	defer func() {
		for _, t := range tries {
			if t != answered {
				t.cancel()
			}
		}
	}()
	var firstErr error
	start()
	for failed := 0; failed < len(tries); {
		select {
		case <-time.After(patience):
			if len(tries) < most && len(r.body) <= mostRepeatedBytes {
				start()
			}
		case t := <-ended:
			if t.err == nil {
				answered, t.response.Body = t, cancelOnClose{t.response.Body, t.cancel}
				c.current.Store(int64(t.address))
				return t.response, nil
			}
			failed, firstErr = failed+1, cmp.Or(firstErr, t.err)
			if len(tries) < len(c.addresses) {
				start()
			}
		}
	}
	return nil, firstErr
}

type cancelOnClose struct {
	io.ReadCloser
	cancel context.CancelFunc
}

func (b cancelOnClose) Close() error {
	defer b.cancel()
	return b.ReadCloser.Close()
}
