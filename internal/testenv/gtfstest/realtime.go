package gtfstest

import (
	"fmt"
	"regexp"
	"strings"
	"testing"
	"time"

	rt "github.com/MobilityData/gtfs-realtime-bindings/golang/gtfs"
	"google.golang.org/protobuf/encoding/prototext"
	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"

	"github.com/archipel/archipel/internal/read/input"
)

var townTime = regexp.MustCompile(`@\d\d:\d\d`)

// Realtime encodes a message taken at a time of Day. Its entities are in the
// text format of protocol buffers, in which @08:05 stands for that instant.
func Realtime(t testing.TB, taken, entities string) []byte {
	t.Helper()
	text := townTime.ReplaceAllStringFunc("header {timestamp: @"+taken+"}"+entities, func(at string) string {
		return fmt.Sprint(Instant(t, at[1:]))
	})
	var message rt.FeedMessage
	if err := (prototext.UnmarshalOptions{AllowPartial: true}).Unmarshal([]byte(text), &message); err != nil {
		t.Fatal(err)
	}
	encoded, err := proto.MarshalOptions{AllowPartial: true}.Marshal(&message)
	if err != nil {
		t.Fatal(err)
	}
	return encoded
}

// Instant returns the POSIX time of a time of Day.
func Instant(t testing.TB, at string) uint64 {
	t.Helper()
	clock, err := input.Clock(at)
	if err != nil {
		t.Fatal(err)
	}
	return uint64(Day.Add(-time.Hour).Unix() + int64(clock)) // Paris in winter
}

// Field encodes a field that holds a text, or a message of some fields. With Number it writes what the text format has no names for.
func Field(number protowire.Number, content ...string) string {
	return string(protowire.AppendString(protowire.AppendTag(nil, number, protowire.BytesType), strings.Join(content, "")))
}

// Number encodes a field that holds a number.
func Number(number protowire.Number, value uint64) string {
	return string(protowire.AppendVarint(protowire.AppendTag(nil, number, protowire.VarintType), value))
}
