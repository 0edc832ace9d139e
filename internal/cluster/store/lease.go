package store

import (
	"context"
	"strconv"
	"time"

	"github.com/redis/go-redis/v9"
)

// Lease is the right to write the cluster's jobs and records. One coordinator has it at a time.
type Lease struct {
	Holder  string // differs each time that a process starts to lead; empty if the lease has expired
	Term    int64  // grows each time that it is taken; 0 if Redis knows of no lease
	Address string // of the last holder's HTTP server
}

// The fields of the key that outlasts a lease.
const fieldTerm, fieldAddress = "term", "address"

// Lease returns the lease as Redis has it.
func (s *Store) Lease(ctx context.Context, timeout time.Duration) (Lease, error) {
	var holder *redis.StringCmd
	var last *redis.MapStringStringCmd
	err := s.pipeline(ctx, timeout, func(p redis.Pipeliner) {
		holder, last = p.Get(ctx, s.lease()), p.HGetAll(ctx, s.term())
		s.requirePrimary(ctx, p)
	})
	term, _ := strconv.ParseInt(last.Val()[fieldTerm], 10, 64)
	return Lease{holder.Val(), term, last.Val()[fieldAddress]}, err
}

// takeScript replaces a lease if it is still the one that was read. It deletes first, so that a full Redis lets it write.
const takeScript = `
local term = tonumber(redis.call('HGET', KEYS[2], '` + fieldTerm + `')) or 0
if (redis.call('GET', KEYS[1]) or '') ~= ARGV[1] or term ~= tonumber(ARGV[2]) then return redis.error_reply('FENCED by another lease') end
redis.call('DEL', KEYS[1])
redis.call('SET', KEYS[1], ARGV[3], 'PX', ARGV[6])
redis.call('HSET', KEYS[2], '` + fieldTerm + `', ARGV[4], '` + fieldAddress + `', ARGV[5])
return redis.call('PEXPIRE', KEYS[2], ARGV[7])`

// TakeLease puts a lease in place of the one that was read, for a time. The error is ErrFenced if that has changed since.
func (s *Store) TakeLease(ctx context.Context, timeout time.Duration, read, own Lease, lasts time.Duration) error {
	return s.pipeline(ctx, timeout, func(p redis.Pipeliner) {
		p.Eval(ctx, takeScript, []string{s.lease(), s.term()}, read.Holder, read.Term, own.Holder, own.Term, own.Address, lasts.Milliseconds(), indexTTL.Milliseconds())
	})
}

// RenewLease makes the lease of a fenced store last some time from now. The error may be ErrFenced.
func (s *Store) RenewLease(ctx context.Context, timeout, lasts time.Duration) error {
	return s.transaction(ctx, timeout, func(p redis.Pipeliner) {
		p.PExpire(ctx, s.lease(), lasts)
		p.PExpire(ctx, s.term(), indexTTL)
	})
}

// ReleaseLease gives up the lease of a fenced store, so that a standby need not wait for it to expire.
func (s *Store) ReleaseLease(ctx context.Context) error {
	return s.transaction(ctx, smallTimeout, func(p redis.Pipeliner) { p.Del(ctx, s.lease()) })
}

// checkFence returns ErrFenced unless the store may write. What a coordinator reads after that, no other changes.
func (s *Store) checkFence(ctx context.Context) error {
	return s.transaction(ctx, smallTimeout, func(redis.Pipeliner) {})
}
