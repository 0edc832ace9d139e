package store

import (
	"errors"
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

	"github.com/redis/go-redis/v9"

	"github.com/archipel/archipel/config"
)

// refusalLasts is for how long a server counts as full, or as a replica, after it has refused a write
// for that. Reads succeed meanwhile, so the last exchange alone would say something else each time.
const refusalLasts = 3 * time.Second

var errNotContacted = errors.New("not yet reached")

// connection is a client of Redis, and what is known of the server's health.
type connection struct {
	settings config.Redis
	log      *slog.Logger
	client   atomic.Pointer[redis.Client] // is replaced under mu

	mu        sync.Mutex
	isClosed  bool
	lastErr   error     // of the last exchange, unless that only shows that the server answers
	demotedAt time.Time // when it last refused a write as a replica
	fullAt    time.Time // when it last refused one for want of room; zero once that is over
}

func connect(settings config.Redis, log *slog.Logger) (*connection, error) {
	client, err := newClient(settings)
	c := &connection{settings: settings, log: log, lastErr: errNotContacted}
	c.client.Store(client)
	return c, err
}

// Close ends every exchange, the blocking reads too.
func (c *connection) Close() error {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.isClosed = true
	return c.client.Load().Close()
}

// Err returns why Redis cannot be used, or nil if it can. One that is full can.
func (c *connection) Err() error {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.lastErr
}

// IsFull reports whether Redis has just refused a write for want of room.
func (c *connection) IsFull() bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return time.Since(c.fullAt) < refusalLasts
}

// noteOutcome logs the start and the end of each fault, so that no caller has to.
func (c *connection) noteOutcome(used *redis.Client, err error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if used != c.client.Load() {
		return // it says nothing of the server that is now in use
	}
	c.noteRoom(err)
	switch {
	case errors.Is(err, errReplica):
		c.demotedAt = time.Now()
		c.reconnect()
	case errors.Is(err, ErrFull), errors.Is(err, ErrFenced):
		err = nil
	}
	switch {
	case err == nil && errors.Is(c.lastErr, errReplica) && time.Since(c.demotedAt) < refusalLasts:
		return
	case err == nil && c.lastErr != nil:
		c.log.Info("Redis answers")
	case err != nil && (c.lastErr == nil || c.lastErr == errNotContacted || errors.Is(err, errReplica) && !errors.Is(c.lastErr, errReplica)):
		c.log.Warn("Redis fails; islands go on alone", "error", err)
	}
	c.lastErr = err
}

func (c *connection) noteRoom(err error) {
	switch {
	case errors.Is(err, ErrFull):
		if c.fullAt.IsZero() {
			c.log.Warn("Redis is full; the coordinator deletes the oldest finished jobs from it", "error", err)
		}
		c.fullAt = time.Now()
	case err == nil && !c.fullAt.IsZero() && time.Since(c.fullAt) >= refusalLasts:
		c.log.Info("Redis refuses no more writes")
		c.fullAt = time.Time{}
	}
}

// reconnect drops every connection, since a new one to the same address may reach the new primary.
func (c *connection) reconnect() {
	if c.isClosed {
		return
	}
	if fresh, err := newClient(c.settings); err == nil {
		_ = c.client.Swap(fresh).Close()
	}
}
