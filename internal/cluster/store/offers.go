package store

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"time"

	"github.com/redis/go-redis/v9"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/internal/cluster/wire"
)

// Offer is what a worker needs to know of a job, beside its problem.
type Offer struct {
	Format     wire.Version     `json:"format"`  // every version of archipel can read this field
	Problem    string           `json:"problem"` // its SHA-256
	Search     config.Search    `json:"search"`
	Migration  config.Migration `json:"migration"`
	FirstIndex int              `json:"first_index"`     // the lowest that a worker's island may get
	Memory     Memory           `json:"memory,omitzero"` // the first release's offers have none
}

// Memory is the bytes that a job's islands take on a worker, as in footprint.Search.
type Memory struct {
	Shared int64 `json:"shared"`
	Island int64 `json:"island"`
	Start  int64 `json:"start"`
}

// searchKeyTTL is how long the keys that signal to workers outlast a search.
const searchKeyTTL = 10 * time.Second

// Offer invites the workers to search a job that has been saved, for the time left.
func (s *Store) Offer(ctx context.Context, id string, o Offer, left time.Duration) error {
	text, err := json.Marshal(o)
	if err != nil {
		return err
	}
	return s.transaction(ctx, smallTimeout, func(p redis.Pipeliner) {
		p.Set(ctx, s.offer(id), text, max(left, time.Millisecond))
		p.SAdd(ctx, s.live(), id)
		p.PExpire(ctx, s.live(), indexTTL)
		s.signalOffersChanged(ctx, p)
	})
}

// Withdraw tells the workers to stop a job, whose deadline is left from now.
func (s *Store) Withdraw(ctx context.Context, id string, left time.Duration) error {
	return s.transaction(ctx, smallTimeout, func(p redis.Pipeliner) { s.withdraw(ctx, p, id, left) })
}

func (s *Store) withdraw(ctx context.Context, p redis.Pipeliner, id string, left time.Duration) {
	p.Del(ctx, s.offer(id), s.islands(id), s.seats(id)) // first, so that a full Redis allows all of it
	p.Set(ctx, s.stopped(id), "", max(left, 0)+searchKeyTTL)
	p.SRem(ctx, s.live(), id)
	s.signalOffersChanged(ctx, p)
}

func (s *Store) signalOffersChanged(ctx context.Context, p redis.Pipeliner) {
	p.XAdd(ctx, entry(s.offersChanged(), 1, nil))
	p.PExpire(ctx, s.offersChanged(), searchKeyTTL)
}

// SearchState says whether workers should search a job, and for how long.
type SearchState struct {
	Left    time.Duration // by Redis's clock; 0 if the job is not on offer
	Stopped bool          // the job has been withdrawn
}

// SearchState returns the state of a job's search.
func (s *Store) SearchState(ctx context.Context, id string) (SearchState, error) {
	var left *redis.DurationCmd
	var stopped *redis.IntCmd
	err := s.pipeline(ctx, smallTimeout, func(p redis.Pipeliner) {
		left, stopped = p.PTTL(ctx, s.offer(id)), p.Exists(ctx, s.stopped(id))
	})
	if stopped.Val() > 0 {
		return SearchState{Stopped: true}, err
	}
	return SearchState{Left: max(left.Val(), 0)}, err
}

// OfferWatcher follows the list of the jobs on offer.
type OfferWatcher struct{ cursor }

// WatchOffers returns a new watcher.
func (s *Store) WatchOffers() *OfferWatcher { return &OfferWatcher{s.cursor(s.offersChanged())} }

// Next returns the ids on offer, as soon as they change or when the wait is over.
func (w *OfferWatcher) Next(ctx context.Context, wait time.Duration) ([]string, error) {
	if _, err := w.read(ctx, wait); err != nil {
		return nil, err
	}
	var live *redis.StringSliceCmd
	err := w.store.pipeline(ctx, smallTimeout, func(p redis.Pipeliner) {
		live = p.SMembers(ctx, w.store.live())
		w.store.requirePrimary(ctx, p)
	})
	return live.Val(), err
}

// UnusableError says why a worker can take no part in a job, however often it tries.
type UnusableError struct{ Reason string }

func (u UnusableError) Error() string { return u.Reason }

// ReadOffer returns a job's offer. The error may be ErrGone or an UnusableError.
func (s *Store) ReadOffer(ctx context.Context, id string) (Offer, error) {
	var offer *redis.StringCmd
	if err := s.pipeline(ctx, smallTimeout, func(p redis.Pipeliner) { offer = p.Get(ctx, s.offer(id)) }); err != nil {
		return Offer{}, err
	}
	return parseOffer(offer)
}

func parseOffer(stored *redis.StringCmd) (o Offer, err error) {
	if stored.Err() != nil {
		return o, ErrGone
	}
	err = json.Unmarshal(bytesOf(stored), &o)
	switch {
	case !slices.Contains(wire.Versions(), o.Format):
		return o, UnusableError{fmt.Sprintf("the job has wire format %q and this worker has %q; run one version of archipel on every node", o.Format, wire.Versions())}
	case err != nil:
		return o, UnusableError{"the job cannot be read: " + err.Error()}
	}
	return o, nil
}

// Share is one worker's part in a job.
type Share struct {
	Offer
	Encoded []byte // the problem
	Best    []byte // genes, or nil
	Index   int    // of the worker's first island
}

// Join reads a job for a worker, and reserves an index for each of its islands.
// The error may be ErrGone or an UnusableError.
func (s *Store) Join(ctx context.Context, id string, islands int) (Share, error) {
	var offer, problem, best *redis.StringCmd
	var count *redis.IntCmd
	err := s.pipeline(ctx, largeTimeout, func(p redis.Pipeliner) {
		offer = p.Get(ctx, s.offer(id))
		problem, best = p.HGet(ctx, s.job(id), fieldProblem), p.HGet(ctx, s.job(id), fieldBest)
		p.SetNX(ctx, s.islands(id), 0, indexTTL)
		count = p.IncrBy(ctx, s.islands(id), int64(islands)) // if repeated, it only skips some indices
		p.PExpire(ctx, s.islands(id), indexTTL)
	})
	if err != nil {
		return Share{}, err
	}
	share := Share{Encoded: bytesOf(problem), Best: bytesOf(best)}
	share.Offer, err = parseOffer(offer)
	if err != nil {
		return Share{}, err
	}
	if problem.Err() != nil {
		return Share{}, ErrGone
	}
	share.Index = share.FirstIndex + int(count.Val()) - islands
	return share, nil
}

// bytesOf returns a command's value, or nil if there is none.
func bytesOf(c *redis.StringCmd) []byte {
	if c.Val() == "" {
		return nil
	}
	return []byte(c.Val())
}
