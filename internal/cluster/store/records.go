package store

import (
	"context"

	"github.com/redis/go-redis/v9"
)

// Records are the users' own data, such as networks and incidents. Unlike all else in Redis, they never expire.
type Records struct{ store *Store }

// Records returns the cluster's records.
func (s *Store) Records() Records { return Records{s} }

// Digests returns, by key, the digest with which each record was written.
func (r Records) Digests(ctx context.Context) (map[string]string, error) {
	if err := r.store.checkFence(ctx); err != nil {
		return nil, err
	}
	var keys *redis.StringSliceCmd
	var written *redis.MapStringStringCmd
	err := r.store.pipeline(ctx, smallTimeout, func(p redis.Pipeliner) {
		keys, written = p.HKeys(ctx, r.store.records()), p.HGetAll(ctx, r.store.digests())
	})
	digests := map[string]string{}
	for _, key := range keys.Val() {
		digests[key] = written.Val()[key]
	}
	return digests, err
}

// Read returns a record. The error may be ErrGone.
func (r Records) Read(ctx context.Context, key string) ([]byte, error) {
	var content *redis.StringCmd
	if err := r.store.pipeline(ctx, largeTimeout, func(p redis.Pipeliner) { content = p.HGet(ctx, r.store.records(), key) }); err != nil {
		return nil, err
	}
	if content.Err() != nil {
		return nil, ErrGone
	}
	return content.Bytes()
}

// Write adds or replaces a record.
func (r Records) Write(ctx context.Context, key, digest string, content []byte) error {
	const smallBytes = 1 << 20
	timeout := smallTimeout
	if len(content) > smallBytes {
		timeout = largeTimeout
	}
	return r.store.transaction(ctx, timeout, func(p redis.Pipeliner) {
		p.HSet(ctx, r.store.records(), key, content)
		p.HSet(ctx, r.store.digests(), key, digest)
	})
}

// Remove deletes a record.
func (r Records) Remove(ctx context.Context, key string) error {
	return r.store.transaction(ctx, smallTimeout, func(p redis.Pipeliner) {
		p.HDel(ctx, r.store.records(), key)
		p.HDel(ctx, r.store.digests(), key)
	})
}
