package store

import (
	"context"
	"encoding/json"

	"github.com/redis/go-redis/v9"
)

// Seat is what a worker says of its part in a job. The first release says nothing.
type Seat struct {
	Islands int  `json:"islands"`            // that it runs
	LeftOut int  `json:"left_out,omitempty"` // islands for which it has no memory
	HasLeft bool `json:"has_left,omitempty"`
	// Beat grows each time that it says so, which shows that it is alive.
	Beat int `json:"beat"`
}

// SetSeat replaces a worker's seat. It must be repeated every few seconds.
func (s *Store) SetSeat(ctx context.Context, job, worker string, seat Seat) error {
	text, err := json.Marshal(seat)
	if err != nil {
		return err
	}
	return s.transaction(ctx, smallTimeout, func(p redis.Pipeliner) {
		p.HSet(ctx, s.seats(job), worker, text)
		p.PExpire(ctx, s.seats(job), searchKeyTTL)
	})
}

// Seats returns the seats of a job, by worker. It leaves out those that cannot be read.
func (s *Store) Seats(ctx context.Context, job string) (map[string]Seat, error) {
	var hash *redis.MapStringStringCmd
	err := s.pipeline(ctx, smallTimeout, func(p redis.Pipeliner) { hash = p.HGetAll(ctx, s.seats(job)) })
	seats := map[string]Seat{}
	for worker, text := range hash.Val() {
		var seat Seat
		if json.Unmarshal([]byte(text), &seat) == nil && min(seat.Islands, seat.LeftOut) >= 0 {
			seats[worker] = seat
		}
	}
	return seats, err
}
