// Package store holds every Redis command and key of the cluster.
//
// Every key expires, but those of the [Records]. Every write can be repeated, and can
// come late: a command that timed out on a frozen server still runs when the server wakes.
//
// Writes that belong together are made by a script, and not in MULTI. A script can check the [Lease]
// first, and it says why Redis refuses it, where MULTI says only that it has been aborted.
package store

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"strings"
	"time"

	"github.com/redis/go-redis/v9"

	"github.com/archipel/archipel/config"
)

// The time that one round trip to Redis may take.
const (
	smallTimeout = time.Second      // for small values, beyond any time spent blocking
	largeTimeout = 15 * time.Second // for problems and output files
)

// The errors that callers tell apart.
var (
	// ErrGone means that a key has expired, or that Redis has lost it.
	ErrGone = errors.New("it is no longer in Redis")
	// ErrWrongType means that a key holds a type of value that archipel does not write there.
	ErrWrongType = errors.New("a key has been overwritten")
	// ErrFull means that Redis takes no more data. It still answers, and can still delete.
	ErrFull = errors.New("the Redis server is full")
	// ErrFenced means that a store's lease is not the one in Redis, so nothing was written.
	ErrFenced = errors.New("this coordinator does not hold the lease in Redis")

	errReplica = errors.New("the Redis server is no longer the primary")
)

// Store is a connection to the cluster's Redis.
type Store struct {
	keys
	*connection
	holder string // if it is not empty, transactions are made only while the lease has this holder
}

// Open returns the store of a cluster. It does not wait for the server.
func Open(c config.Redis, cluster string, log *slog.Logger) (*Store, error) {
	conn, err := connect(c, log)
	if err != nil {
		return nil, err
	}
	return &Store{keys: keysOf(cluster), connection: conn}, nil
}

// FencedBy returns the same store for a coordinator, which writes jobs and records only while a lease has some holder.
func (s *Store) FencedBy(holder string) *Store { return &Store{s.keys, s.connection, holder} }

// pipeline sends the commands that queue adds, in one round trip. A missing
// key is no error here: it is left on its command.
func (s *Store) pipeline(ctx context.Context, timeout time.Duration, queue func(redis.Pipeliner)) error {
	client := s.client.Load()
	p := client.Pipeline()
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
	err = explain(err)
	if !ended(ctx) && !errors.Is(err, redis.ErrClosed) {
		s.noteOutcome(client, err)
	}
	return err
}

// transactionScript runs commands, each of which is given as its number of words and then those, unless another holds the lease.
const transactionScript = `
if ARGV[1] ~= '' and redis.call('GET', KEYS[1]) ~= ARGV[1] then return redis.error_reply('FENCED by the lease') end
local i = 2
while i <= #ARGV do
	local words = tonumber(ARGV[i])
	redis.call(unpack(ARGV, i + 1, i + words))
	i = i + words + 1
end
return 1`

// transaction makes some writes, which nobody sees half done. Their results are not given back.
// A full Redis refuses all of them if the first would add data, and otherwise none.
func (s *Store) transaction(ctx context.Context, timeout time.Duration, queue func(redis.Pipeliner)) error {
	return s.pipeline(ctx, timeout, func(p redis.Pipeliner) {
		queue(p)
		words := []any{s.holder}
		for _, command := range p.Cmds() {
			words = append(append(words, len(command.Args())), command.Args()...)
		}
		p.Discard()
		p.Eval(ctx, transactionScript, []string{s.lease()}, words...)
	})
}

// requirePrimary adds a write that changes nothing. Without it, a node that only reads would stay on a server that has been demoted.
func (s *Store) requirePrimary(ctx context.Context, p redis.Pipeliner) { p.Persist(ctx, s.absent()) }

// explain adds its cause to a refusal. Before version 7, Redis puts a script's error inside one of its own.
func explain(err error) error {
	if errors.Is(err, redis.Nil) {
		return nil
	}
	if _, isRefusal := errors.AsType[redis.Error](err); !isRefusal {
		return err
	}
	for code, cause := range map[string]error{"WRONGTYPE ": ErrWrongType, "OOM ": ErrFull, "READONLY ": errReplica, "FENCED ": ErrFenced} {
		if text := err.Error(); strings.Contains(text, code) {
			text, _, _ = strings.Cut(text[strings.Index(text, code):], " script: ")
			return fmt.Errorf("%w (%s)", cause, text)
		}
	}
	return err
}

// ended reports whether ctx has ended. A socket may see its deadline before ctx does.
func ended(ctx context.Context) bool {
	deadline, ok := ctx.Deadline()
	return ctx.Err() != nil || ok && !time.Now().Before(deadline)
}
