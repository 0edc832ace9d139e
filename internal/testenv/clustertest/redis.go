//go:build unix

package clustertest

import (
	"strconv"
	"strings"
	"testing"

	"github.com/redis/go-redis/v9"

	"github.com/archipel/archipel/internal/testenv"
)

// Redis is a redis-server that saves nothing.
type Redis struct {
	*Process
	Port   string
	Client *redis.Client // for a server with no password and no TLS
	args   []string
}

// StartRedis runs a server on a free port, with more arguments.
func StartRedis(t testing.TB, args ...string) *Redis {
	t.Helper()
	r := &Redis{Port: FreePort(t)}
	r.args = append([]string{"--port", r.Port, "--bind", "127.0.0.1", "--save", "", "--dir", t.TempDir()}, args...)
	r.Client = redis.NewClient(&redis.Options{Addr: r.Address()})
	t.Cleanup(func() { r.Client.Close() })
	r.start(t)
	return r
}

func (r *Redis) start(t testing.TB) {
	t.Helper()
	r.Process = Start(t, nil, testenv.Tool(t, "redis-server"), r.args...)
	r.Await("Ready to accept connections")
}

// Address returns the server's host and port.
func (r *Redis) Address() string { return "127.0.0.1:" + r.Port }

// URL returns the server's URL.
func (r *Redis) URL() string { return "redis://" + r.Address() }

// Restart kills the server if it runs, and starts an empty one in its place.
func (r *Redis) Restart() {
	r.Kill()
	r.start(r.t)
}

// Keys returns every key, and fails the test for one that would never expire.
// Only the users' own records may stay for ever.
func (r *Redis) Keys() []string {
	r.t.Helper()
	keys, err := r.Client.Keys(r.t.Context(), "*").Result()
	if err != nil {
		r.t.Fatal(err)
	}
	const never = -1
	for _, key := range keys {
		if !isRecords(key) && r.Client.PTTL(r.t.Context(), key).Val() == never {
			r.t.Errorf("%s never expires", key)
		}
	}
	return keys
}

func isRecords(key string) bool {
	return strings.HasSuffix(key, "}:records") || strings.HasSuffix(key, "}:records:digests")
}

// Demote makes the server a replica of a primary that it never reaches. It keeps its data, and refuses every write.
func (r *Redis) Demote() { r.do("REPLICAOF", "127.0.0.1", FreePort(r.t)) }

// LimitMemory sets the server's maxmemory, in bytes. With 0 it has no limit.
func (r *Redis) LimitMemory(bytes int) { r.do("CONFIG", "SET", "maxmemory", strconv.Itoa(bytes)) }

func (r *Redis) do(words ...string) {
	r.t.Helper()
	command := make([]any, len(words))
	for i, word := range words {
		command[i] = word
	}
	if err := r.Client.Do(r.t.Context(), command...).Err(); err != nil {
		r.t.Fatal(err)
	}
}
