package output

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	rt "github.com/MobilityData/gtfs-realtime-bindings/golang/gtfs"
	"google.golang.org/protobuf/proto"

	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/transit"
)

// audience is those who read a realtime file. They know one feed's timetable, in its
// publisher's ids, or else all feeds together, in the scenario's.
type audience struct {
	*plan.Outcome
	feed int // an index into Feeds, or allFeeds
	// isOrdered, unless it is nil, picks the trips that they are told of. They then hear of nothing but orders.
	isOrdered func(*plan.Run) bool
}

const allFeeds = -1

func (a audience) knows(own transit.OwnID) bool { return a.feed == allFeeds || a.feed == own.Feed }

func (a audience) id(merged string, own transit.OwnID) string {
	if a.feed == allFeeds {
		return merged
	}
	return own.ID
}

func (a audience) stopID(s transit.StopIndex) string   { return a.id(a.Stops[s].ID, a.Stops[s].Own) }
func (a audience) routeID(r transit.RouteIndex) string { return a.id(a.Routes[r].ID, a.Routes[r].Own) }
func (a audience) tripID(run *plan.Run) string         { return a.id(run.TripID, run.Identity.Own) }

// message writes a GTFS Realtime message as of the plan's now.
func (a audience) message(entities []*rt.FeedEntity) ([]byte, error) {
	return proto.Marshal(&rt.FeedMessage{Header: feedHeader(a.unixTime(a.Now)), Entity: entities})
}

func feedHeader(unixTime int64) *rt.FeedHeader {
	return &rt.FeedHeader{GtfsRealtimeVersion: new("2.0"), Incrementality: rt.FeedHeader_FULL_DATASET.Enum(), Timestamp: new(uint64(unixTime))}
}

func (a audience) unixTime(t transit.Seconds) int64 { return a.Midnight.Unix() + int64(t) }

// serviceDate writes a service day that is some days after the plan's.
func (a audience) serviceDate(day int8) string {
	return a.Midnight.Add(12*time.Hour).AddDate(0, 0, int(day)).Format("20060102")
}

// onOwnDay puts a time on the clock of a run's own service day.
func onOwnDay(run *plan.Run, t transit.Seconds) transit.Seconds {
	return t - transit.Seconds(run.Day)*24*transit.Hour
}

// startText returns a trip's start_time: as realtime data gave it, or else as the timetable does.
func startText(run *plan.Run) string {
	return cmp.Or(run.Identity.StartText, onOwnDay(run, run.StartTime).String())
}

// tripDescriptor names a run's trip on the trip's own service day.
func (a audience) tripDescriptor(run *plan.Run) *rt.TripDescriptor {
	trip := &rt.TripDescriptor{TripId: new(a.tripID(run)), RouteId: new(a.routeID(run.Route)), StartDate: new(a.serviceDate(run.Day))}
	if run.Frequency || run.Identity.Change == transit.Extra {
		trip.StartTime = new(startText(run))
	}
	return trip
}

// tripKey identifies a trip in a feed, and stays the same from one plan to the next.
func (a audience) tripKey(run *plan.Run) string { return a.tripID(run) + "@" + run.StartTime.String() }

// Restamp returns the realtime ones among a plan's files, as of a later time at which the plan still stands.
func Restamp(files []File, at time.Time) (restamped []File, err error) {
	for _, f := range files {
		if !strings.HasSuffix(f.Name, ".pb") {
			continue
		}
		var message rt.FeedMessage
		if err := proto.Unmarshal(f.Data, &message); err != nil {
			return nil, fmt.Errorf("reading %s: %w", f.Name, err)
		}
		message.Header.Timestamp = new(uint64(at.Unix()))
		for _, e := range message.Entity {
			if e.TripUpdate != nil {
				e.TripUpdate.Timestamp = message.Header.Timestamp
			}
		}
		f.Data, err = proto.Marshal(&message)
		if err != nil {
			return nil, fmt.Errorf("making %s: %w", f.Name, err)
		}
		restamped = append(restamped, f)
	}
	return restamped, nil
}
