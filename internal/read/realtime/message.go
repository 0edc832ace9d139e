// Package realtime reads GTFS Realtime, and says what it means for a network: where
// its vehicles are, which trips are late, cancelled, rerouted or added, and which stops and lines are closed.
package realtime

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"iter"
	"time"

	rt "github.com/MobilityData/gtfs-realtime-bindings/golang/gtfs"
	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"

	"github.com/archipel/archipel/internal/read/gtfs"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/read/realtime/newer"
)

// The limits of a message.
const (
	maxBytes       = 64 << 20
	maxEntities    = 200_000
	maxEntityBytes = 1 << 20
	maxClosures    = 5000 // of stops and lines, in all messages together
)

// The fields of a FeedMessage.
const (
	headerField protowire.Number = 1
	entityField protowire.Number = 2
)

// lenient accepts a message that lacks a required field, as many real ones do.
var lenient = proto.UnmarshalOptions{AllowPartial: true}

// Message is one reading of a realtime source.
type Message struct {
	Name      string
	Timestamp time.Time // zero if it has none

	// entities are kept encoded, and have been checked. They are decoded one at a
	// time, since all at once they could take a hundred times their size in memory.
	entities       []entity
	isDifferential bool
	ids            mentions
	part           gtfs.Part // the feed whose ids it uses; see Index.Assign
}

type entity struct {
	encoded []byte
	kinds   kind
	subject string // the same for a later entity that takes its place
}

// kind is what an entity holds. One entity may hold several.
type kind uint8

const (
	tripUpdate kind = 1 << iota
	alert
	tripModifications
	vehiclePosition
)

// Read reads a FeedMessage, which may be gzipped. The name is for messages.
func Read(name string, r io.Reader) (*Message, error) {
	data, err := input.ReadAll(name, r, maxBytes)
	if unzipped, zipErr := gzip.NewReader(bytes.NewReader(data)); zipErr == nil {
		data, err = input.ReadAll(name, unzipped, maxBytes)
	}
	if err != nil {
		return nil, err
	}
	m := &Message{Name: name, ids: newMentions()}
	var header *rt.FeedHeader
	for rest := data; len(rest) > 0; {
		field, content, size := nextField(rest)
		switch {
		case size < 0:
			return nil, notRealtime(name, data)
		case len(content) > maxEntityBytes:
			return nil, input.Errorf(name, 0, "has an entity larger than the limit of %d MiB", maxEntityBytes>>20)
		case len(m.entities) == maxEntities && field == entityField:
			return nil, input.Errorf(name, 0, "has more entities than the limit of %d", maxEntities)
		case field == headerField:
			header = &rt.FeedHeader{}
			err = lenient.Unmarshal(content, header)
		case field == entityField:
			err = m.add(content)
		}
		if err != nil {
			return nil, notRealtime(name, data)
		}
		rest = rest[size:]
	}
	if header == nil {
		return nil, notRealtime(name, data)
	}
	m.isDifferential = header.GetIncrementality() == rt.FeedHeader_DIFFERENTIAL
	if seconds := header.GetTimestamp(); seconds != 0 {
		m.Timestamp = instant(seconds)
	}
	return m, nil
}

// nextField returns the first field of a message. The size is negative if it is malformed.
func nextField(data []byte) (field protowire.Number, content []byte, size int) {
	field, kind, size := protowire.ConsumeField(data)
	if size < 0 || kind != protowire.BytesType {
		return 0, nil, size
	}
	_, _, tag := protowire.ConsumeTag(data)
	content, _ = protowire.ConsumeBytes(data[tag:])
	return field, content, size
}

func (m *Message) add(encoded []byte) error {
	var e rt.FeedEntity
	if err := lenient.Unmarshal(encoded, &e); err != nil || e.GetIsDeleted() {
		return err
	}
	added := entity{encoded: encoded, subject: e.GetId()}
	if update := e.GetTripUpdate(); update != nil {
		trip, _, _ := newer.AffectedTrip(update.GetTrip())
		added.subject = fmt.Sprint([]string{trip.GetTripId(), trip.GetRouteId(), trip.GetStartTime(), update.GetTripProperties().GetTripId()})
		added.kinds |= tripUpdate
		m.ids.noteUpdate(update)
	}
	if e.GetAlert() != nil {
		added.kinds |= alert
		m.ids.noteAlert(e.GetAlert())
	}
	if modifications, found := newer.ModificationsOf(&e); found {
		added.kinds |= tripModifications
		m.ids.noteModifications(modifications)
	}
	if e.GetVehicle() != nil {
		added.kinds |= vehiclePosition
	}
	m.entities = append(m.entities, added)
	return nil
}

// each yields the entities of a kind.
func (m *Message) each(k kind) iter.Seq[*rt.FeedEntity] {
	return func(yield func(*rt.FeedEntity) bool) {
		for _, e := range m.entities {
			var decoded rt.FeedEntity
			if e.kinds&k != 0 && (lenient.Unmarshal(e.encoded, &decoded) != nil || !yield(&decoded)) {
				return
			}
		}
	}
}

func (m *Message) count(k kind) (n int) {
	for _, e := range m.entities {
		if e.kinds&k != 0 {
			n++
		}
	}
	return n
}

// Size counts the trip updates, the trip modifications and the alerts.
func (m *Message) Size() int { return m.count(tripUpdate | tripModifications | alert) }

// HasTripUpdates reports whether the message says anything that soon goes out of date.
func (m *Message) HasTripUpdates() bool { return m.count(tripUpdate) > 0 }

// Join encodes the entities of some messages as one message with a timestamp, which may be
// zero. What a later message says of a trip, or under the same id, replaces what an earlier one does.
func Join(taken time.Time, messages ...*Message) []byte {
	header := &rt.FeedHeader{GtfsRealtimeVersion: new("2.0")}
	if !taken.IsZero() {
		header.Timestamp = new(uint64(taken.Unix()))
	}
	data, _ := proto.Marshal(&rt.FeedMessage{Header: header}) // it has its one required field
	latest := map[string]int{}
	for i, m := range messages {
		for _, e := range m.entities {
			latest[e.subject] = i
		}
	}
	for i, m := range messages {
		for _, e := range m.entities {
			if latest[e.subject] == i {
				data = protowire.AppendBytes(protowire.AppendTag(data, entityField, protowire.BytesType), e.encoded)
			}
		}
	}
	return data
}

func notRealtime(name string, data []byte) error {
	what := "is cut short or in another format"
	switch text := bytes.TrimLeft(data, " \t\r\n\ufeff"); {
	case len(text) == 0:
		what = "is empty"
	case text[0] == '<':
		what = "is an HTML or XML page, perhaps the server's error page"
	case text[0] == '{' || text[0] == '[':
		what = "is JSON"
	}
	return input.Errorf(name, 0, "%s; GTFS Realtime in protocol buffers is needed", what)
}

// instant reads a POSIX time. Some publishers count it in milliseconds.
func instant(seconds uint64) time.Time {
	const year5000 = 1e11
	if seconds > year5000 {
		seconds /= 1000
	}
	return time.Unix(int64(min(seconds, year5000)), 0).UTC()
}
