// Package newer reads and writes the parts of GTFS Realtime that its Go bindings lack.
// The bindings keep a field that they do not know as bytes, and it is found there by its number.
package newer

import (
	"iter"

	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"
)

// wire is an encoded message.
type wire []byte

// field is the value of one field: a number, or else a text or a message.
type field struct {
	number int64
	bytes  wire
}

func unknownOf(m proto.Message) wire { return wire(m.ProtoReflect().GetUnknown()) }

// addTo puts the fields among those of a message.
func (w wire) addTo(m proto.Message) {
	m.ProtoReflect().SetUnknown(append(m.ProtoReflect().GetUnknown(), w...))
}

// all yields each value of a field. It stops where the message is malformed.
func (w wire) all(wanted protowire.Number) iter.Seq[field] {
	return func(yield func(field) bool) {
		for rest := w; len(rest) > 0; {
			number, kind, size := protowire.ConsumeField(rest)
			if size < 0 {
				return
			}
			_, _, tag := protowire.ConsumeTag(rest)
			var f field
			switch kind {
			case protowire.VarintType:
				value, _ := protowire.ConsumeVarint(rest[tag:])
				f.number = int64(value)
			case protowire.BytesType:
				f.bytes, _ = protowire.ConsumeBytes(rest[tag:])
			}
			if number == wanted && !yield(f) {
				return
			}
			rest = rest[size:]
		}
	}
}

// get returns the last value of a field, and whether it has one.
func (w wire) get(number protowire.Number) (last field, found bool) {
	for f := range w.all(number) {
		last, found = f, true
	}
	return last, found
}

func (w wire) text(number protowire.Number) string {
	f, _ := w.get(number)
	return string(f.bytes)
}

func (w wire) texts(number protowire.Number) (texts []string) {
	for f := range w.all(number) {
		texts = append(texts, string(f.bytes))
	}
	return texts
}

// int32 returns nil if the field has no value.
func (w wire) int32(number protowire.Number) *int32 {
	if f, found := w.get(number); found {
		return new(int32(f.number))
	}
	return nil
}

func (w wire) withMessage(number protowire.Number, message wire) wire {
	return protowire.AppendBytes(protowire.AppendTag(w, number, protowire.BytesType), message)
}

// withTexts leaves out those that are empty.
func (w wire) withTexts(number protowire.Number, texts ...string) wire {
	for _, text := range texts {
		if text != "" {
			w = w.withMessage(number, wire(text))
		}
	}
	return w
}

// withInt32 adds nothing for nil.
func (w wire) withInt32(number protowire.Number, value *int32) wire {
	if value == nil {
		return w
	}
	return protowire.AppendVarint(protowire.AppendTag(w, number, protowire.VarintType), uint64(*value))
}
