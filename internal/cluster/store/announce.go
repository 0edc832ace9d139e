package store

import (
	"context"
	"strings"
	"time"

	"github.com/redis/go-redis/v9"
)

// Announce tells nodes, for the next few seconds, where to gossip with the coordinator.
func (s *Store) Announce(ctx context.Context, name, address string) error {
	const ttl = 5 * time.Second
	return s.transaction(ctx, smallTimeout, func(p redis.Pipeliner) {
		p.Del(ctx, s.coordinator()) // so that a full Redis allows it
		p.Set(ctx, s.coordinator(), name+" "+address, ttl)
	})
}

// Announced returns what the coordinator last announced, unless it has expired or Redis fails.
func (s *Store) Announced(ctx context.Context) (name, address string, ok bool) {
	var value *redis.StringCmd
	if s.pipeline(ctx, smallTimeout, func(p redis.Pipeliner) { value = p.Get(ctx, s.coordinator()) }) != nil {
		return "", "", false
	}
	return strings.Cut(value.Val(), " ")
}
