package output

import (
	"fmt"
	"slices"
	"time"

	rt "github.com/MobilityData/gtfs-realtime-bindings/golang/gtfs"
	"google.golang.org/protobuf/proto"

	"github.com/archipel/archipel/internal/plan"
)

// FeedNames lists the GTFS Realtime files of a network that is made of some feeds. One feed alone need not be named.
func FeedNames(feeds []string) []string { return namesOf(realtimeFormats(feeds, nil)) }

// OrderedFeeds returns GTFS Realtime files that tell of an outcome's orders and of nothing else: of spare buses, of the
// trips that have an instruction or are finishing one, and of some more that have carried theirs out and are late for it.
func OrderedFeeds(o *plan.Outcome, told []plan.TripName) ([]File, error) {
	return renderEach(o, realtimeFormats(o.Feeds, func(run *plan.Run) bool {
		return run.Trip >= 0 || len(run.Underway) > 0 || slices.Contains(told, plan.TripName{ID: run.TripID, Start: run.StartTime.String()})
	}))
}

// hearsOf reports whether the audience is told of the trip that some runs make up.
func (a audience) hearsOf(runs []plan.Run) bool {
	return a.isOrdered == nil || slices.ContainsFunc(runs, func(run plan.Run) bool { return a.isOrdered(&run) })
}

// JoinFeeds returns the entities of some GTFS Realtime files as one file of a given time.
// An entity that two of them have is given once. One that only has another's id gets a new id.
func JoinFeeds(at time.Time, files [][]byte) ([]byte, error) {
	joined, byID := &rt.FeedMessage{Header: feedHeader(at.Unix())}, map[string][]*rt.FeedEntity{}
	for _, file := range files {
		var message rt.FeedMessage
		if err := proto.Unmarshal(file, &message); err != nil {
			return nil, err
		}
		for _, e := range message.Entity {
			id := e.GetId()
			if slices.ContainsFunc(byID[id], func(other *rt.FeedEntity) bool { return proto.Equal(other, e) }) {
				continue
			}
			byID[id] = append(byID[id], proto.CloneOf(e))
			if uses := len(byID[id]); uses > 1 {
				e.Id = new(fmt.Sprintf("%s~%d", id, uses))
			}
			joined.Entity = append(joined.Entity, e)
		}
	}
	return proto.Marshal(joined)
}
