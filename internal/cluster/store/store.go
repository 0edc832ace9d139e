// Package store holds every Redis command and key of the cluster.
//
// Every key expires, but those of the [Records]. Every write can be repeated, and can
// come late: a command that timed out on a frozen server still runs when the server wakes.
package store

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"sync"
	"time"

	"github.com/redis/go-redis/v9"

	"github.com/archipel/archipel/config"
)

// The time that one round trip to Redis may take.
const (
	smallTimeout = time.Second      // for small values, beyond any time spent blocking
	largeTimeout = 15 * time.Second // for problems and output files
)

// ErrGone means that a key has expired, or that Redis has lost it.
var ErrGone = errors.New("it is no longer in Redis")

// ErrWrongType means that a key holds a type of value that archipel does not write there.
var ErrWrongType = errors.New("a key has been overwritten")

var errNotContacted = errors.New("not yet reached")

// Store is a connection to the cluster's Redis.
type Store struct {
	keys
	client *redis.Client
	log    *slog.Logger

	mu      sync.Mutex
	lastErr error // of the last exchange
}

// Open returns the store of a cluster. It does not wait for the server.
func Open(c config.Redis, cluster string, log *slog.Logger) (*Store, error) {
	client, err := newClient(c)
	if err != nil {
		return nil, err
	}
	return &Store{keys: keysOf(cluster), client: client, log: log, lastErr: errNotContacted}, nil
}

// Close ends every exchange, the blocking reads too.
func (s *Store) Close() error { return s.client.Close() }

// Err returns why the last exchange failed, or nil if it did not.
func (s *Store) Err() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.lastErr
}

// pipeline sends the commands that queue adds, in one round trip. A missing
// key is no error here: it is left on its command.
func (s *Store) pipeline(ctx context.Context, timeout time.Duration, queue func(redis.Pipeliner)) error {
	return s.exchange(ctx, timeout, s.client.Pipeline(), queue)
}

// transaction is pipeline for commands that nobody may see half done.
func (s *Store) transaction(ctx context.Context, timeout time.Duration, queue func(redis.Pipeliner)) error {
	return s.exchange(ctx, timeout, s.client.TxPipeline(), queue)
}

// exchange is one round trip to Redis.
func (s *Store) exchange(ctx context.Context, timeout time.Duration, p redis.Pipeliner, queue func(redis.Pipeliner)) error {
	queue(p)
	bounded, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	commands, err := p.Exec(bounded)
	// Exec returns its first error, so a missing key can hide a later command's failure.
	for _, c := range commands {
		if errors.Is(err, redis.Nil) && c.Err() != nil {
			err = c.Err()
		}
	}
	if errors.Is(err, redis.Nil) {
		err = nil
	}
	if !ended(ctx) && !errors.Is(err, redis.ErrClosed) {
		s.noteOutcome(err)
	}
	if redis.HasErrorPrefix(err, "WRONGTYPE") {
		return fmt.Errorf("%w: %w", ErrWrongType, err)
	}
	return err
}

// ended reports whether ctx has ended. A socket may see its deadline before ctx does.
func ended(ctx context.Context) bool {
	deadline, ok := ctx.Deadline()
	return ctx.Err() != nil || ok && !time.Now().Before(deadline)
}

// noteOutcome logs the start and the end of an outage, so that no caller has to.
func (s *Store) noteOutcome(err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	switch {
	case err == nil && s.lastErr != nil:
		s.log.Info("Redis answers")
	case err != nil && (s.lastErr == nil || s.lastErr == errNotContacted):
		s.log.Warn("Redis fails; islands go on alone", "error", err)
	}
	s.lastErr = err
}
