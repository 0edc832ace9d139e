package store

import (
	"context"
	"strings"
	"time"

	"github.com/redis/go-redis/v9"

	"github.com/archipel/archipel/internal/cluster/wire"
)

// indexTTL is the time to live of the keys that a running coordinator renews or deletes.
const indexTTL = 24 * time.Hour

// Job is what is saved of a job, so that the next coordinator can take it over.
type Job struct {
	ID      string
	Record  []byte // its status and settings, which only the coordinator reads
	Problem []byte
	Best    []byte // genes, or nil

	Finished bool
	Files    map[string][]byte
}

// Save writes a job, which expires after ttl. A finished one is also withdrawn, as
// by Withdraw with left. Its record goes in a field of its own, so that no late
// write of the running job can replace it.
func (s *Store) Save(ctx context.Context, j Job, left, ttl time.Duration) error {
	key := s.job(j.ID)
	return s.transaction(ctx, largeTimeout, func(p redis.Pipeliner) {
		p.HSet(ctx, key, fieldProblem, j.Problem)
		if j.Finished {
			p.HSet(ctx, key, fieldResult, j.Record)
			for name, content := range j.Files {
				p.HSet(ctx, key, fieldFile+name, content)
			}
			p.Del(ctx, s.reports(j.ID))
			s.withdraw(ctx, p, j.ID, left)
		} else {
			p.HSet(ctx, key, fieldRecord, j.Record, fieldBest, j.Best)
			p.XAdd(ctx, entry(s.reports(j.ID), reportFrames, wire.EncodeReports(j.ID, wire.VehicleVersion, nil))) // every release reads it
			p.PExpire(ctx, s.reports(j.ID), ttl)
		}
		p.PExpire(ctx, key, ttl)
		p.HSet(ctx, s.index(), j.ID, j.Finished)
		p.PExpire(ctx, s.index(), max(ttl, indexTTL))
	})
}

// SaveBest replaces the genes from which late workers, and the next coordinator, start.
func (s *Store) SaveBest(ctx context.Context, id string, genes []byte, ttl time.Duration) error {
	return s.transaction(ctx, smallTimeout, func(p redis.Pipeliner) {
		p.HSet(ctx, s.job(id), fieldBest, genes)
		p.PExpire(ctx, s.job(id), ttl)
	})
}

// Saved returns, for the id of each saved job, whether it is finished. It
// renews the lists of jobs for at least ttl.
func (s *Store) Saved(ctx context.Context, ttl time.Duration) (map[string]bool, error) {
	err := s.transaction(ctx, smallTimeout, func(p redis.Pipeliner) {
		p.PExpire(ctx, s.index(), max(ttl, indexTTL))
		p.PExpire(ctx, s.live(), indexTTL)
	})
	if err != nil {
		return nil, err
	}
	var index *redis.MapStringStringCmd
	err = s.pipeline(ctx, smallTimeout, func(p redis.Pipeliner) { index = p.HGetAll(ctx, s.index()) })
	finished := map[string]bool{}
	for id, value := range index.Val() {
		finished[id] = value == "1"
	}
	return finished, err
}

// Load reads a saved job. The error may be ErrGone or ErrWrongType.
func (s *Store) Load(ctx context.Context, id string) (Job, error) {
	var hash *redis.MapStringStringCmd
	if err := s.pipeline(ctx, largeTimeout, func(p redis.Pipeliner) { hash = p.HGetAll(ctx, s.job(id)) }); err != nil {
		return Job{}, err
	}
	fields := hash.Val()
	record, finished := fields[fieldResult]
	if !finished {
		record = fields[fieldRecord]
	}
	if record == "" {
		return Job{}, ErrGone
	}
	j := Job{ID: id, Record: []byte(record), Problem: []byte(fields[fieldProblem]), Finished: finished, Files: map[string][]byte{}}
	for field, value := range fields {
		if name, ok := strings.CutPrefix(field, fieldFile); ok {
			j.Files[name] = []byte(value)
		} else if field == fieldBest && value != "" {
			j.Best = []byte(value)
		}
	}
	return j, nil
}

// Delete removes a job. Its room is free when this returns, and a full Redis allows it.
func (s *Store) Delete(ctx context.Context, id string) error {
	return s.transaction(ctx, smallTimeout, func(p redis.Pipeliner) {
		p.Del(ctx, s.job(id), s.reports(id), s.offer(id), s.islands(id))
		p.SRem(ctx, s.live(), id)
		p.HDel(ctx, s.index(), id)
	})
}

// CheckRoom returns ErrFull if Redis takes no more data.
func (s *Store) CheckRoom(ctx context.Context) error {
	return s.pipeline(ctx, smallTimeout, func(p redis.Pipeliner) { p.Set(ctx, s.probe(), "", time.Millisecond) })
}
