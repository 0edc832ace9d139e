package pbf

import (
	"math"

	"google.golang.org/protobuf/encoding/protowire"

	"github.com/archipel/archipel/internal/roadmap"
)

// maxItems is the most strings of a block, and the most numbers in a list of one entity.
// A block of real data has a hundredth of that.
const maxItems = 1 << 21

// blockReader decodes blocks. It reuses its memory from one entity to the next.
type blockReader struct {
	visitor Visitor

	strings                         []string
	granularity, latShift, lonShift int64 // nanodegrees

	lists    [relationKinds + 1][]uint64 // the numbers of the entity being read, by field
	node     Node
	way      Way
	relation Relation
}

func (b *blockReader) read(block []byte) error {
	b.strings, b.granularity, b.latShift, b.lonShift = b.strings[:0], usualGranularity, 0, 0
	err := eachField(block, func(f field) error {
		switch f.number {
		case blockStrings:
			return eachField(f.bytes, b.readString)
		case blockGranularity:
			b.granularity = int64(f.value)
		case blockLatOffset:
			b.latShift = int64(f.value)
		case blockLonOffset:
			b.lonShift = int64(f.value)
		}
		return nil
	})
	if err != nil {
		return err
	}
	return eachField(block, func(f field) error {
		if f.number != blockGroups {
			return nil
		}
		return eachField(f.bytes, b.readEntity)
	})
}

func (b *blockReader) readString(f field) error {
	if len(b.strings) == maxItems {
		return errDamaged
	}
	if f.number == stringsEntry {
		b.strings = append(b.strings, string(f.bytes))
	}
	return nil
}

func (b *blockReader) readEntity(f field) error {
	read := [...]func() error{groupNodes: b.readNode, groupDense: b.readDense, groupWays: b.readWay, groupRelations: b.readRelation}
	if int(f.number) >= len(read) {
		return nil
	}
	for i := range b.lists {
		b.lists[i] = b.lists[i][:0]
	}
	if err := eachField(f.bytes, b.readList); err != nil {
		return err
	}
	return read[f.number]()
}

// readList adds a field to the entity's lists, if it is one of those that are used. Each is one number, or several packed together.
func (b *blockReader) readList(f field) error {
	if int(f.number) >= len(b.lists) || entityValues < f.number && f.number < nodeLat {
		return nil
	}
	list := b.lists[f.number]
	if f.bytes == nil {
		list = append(list, f.value)
	}
	for rest := f.bytes; len(rest) > 0 && len(list) <= maxItems; {
		value, size := protowire.ConsumeVarint(rest)
		if size < 0 {
			return errDamaged
		}
		list, rest = append(list, value), rest[size:]
	}
	b.lists[f.number] = list
	if len(list) > maxItems {
		return errDamaged
	}
	return nil
}

// only returns the number in a field that has one, or 0.
func (b *blockReader) only(number protowire.Number) uint64 {
	if len(b.lists[number]) == 0 {
		return 0
	}
	return b.lists[number][0]
}

func (b *blockReader) appendTag(tags Tags, key, value uint64) (Tags, error) {
	if max(key, value) >= uint64(len(b.strings)) {
		return nil, errDamaged
	}
	return append(tags, Tag{b.strings[key], b.strings[value]}), nil
}

func (b *blockReader) readTags(tags Tags) (_ Tags, err error) {
	keys, values := b.lists[entityKeys], b.lists[entityValues]
	if len(keys) != len(values) {
		return nil, errDamaged
	}
	for i := 0; i < len(keys) && err == nil; i++ {
		tags, err = b.appendTag(tags, keys[i], values[i])
	}
	return tags, err
}

// visitNode gives b.node its position, and visits it.
func (b *blockReader) visitNode(lat, lon int64) error {
	units := func(coordinate, shift int64) float64 {
		return math.Round((float64(coordinate)*float64(b.granularity) + float64(shift)) / usualGranularity)
	}
	const rightAngle = 90e7 // in units
	north, east := units(lat, b.latShift), units(lon, b.lonShift)
	if math.Abs(north) > rightAngle || math.Abs(east) > 2*rightAngle {
		return nil // as the nodes that an extract could not find have
	}
	b.node.Point = roadmap.Point{Lat: int32(north), Lon: int32(east)}
	return b.visitor.Node(&b.node)
}

func (b *blockReader) readNode() (err error) {
	b.node.ID = protowire.DecodeZigZag(b.only(entityID))
	b.node.Tags, err = b.readTags(b.node.Tags[:0])
	if err != nil {
		return err
	}
	return b.visitNode(protowire.DecodeZigZag(b.only(nodeLat)), protowire.DecodeZigZag(b.only(nodeLon)))
}

// readDense reads many nodes. Their ids and coordinates are steps from the one before, and a 0 ends each one's tags.
func (b *blockReader) readDense() (err error) {
	ids, lats, lons, tags := b.lists[entityID], b.lists[nodeLat], b.lists[nodeLon], b.lists[denseTags]
	if len(lats) != len(ids) || len(lons) != len(ids) {
		return errDamaged
	}
	var id, lat, lon int64
	for i := 0; i < len(ids) && err == nil; i++ {
		id, lat, lon = id+protowire.DecodeZigZag(ids[i]), lat+protowire.DecodeZigZag(lats[i]), lon+protowire.DecodeZigZag(lons[i])
		b.node.ID, b.node.Tags = id, b.node.Tags[:0]
		for ; len(tags) > 1 && tags[0] != 0 && err == nil; tags = tags[2:] {
			b.node.Tags, err = b.appendTag(b.node.Tags, tags[0], tags[1])
		}
		tags = tags[min(1, len(tags)):]
		if err == nil {
			err = b.visitNode(lat, lon)
		}
	}
	return err
}

func (b *blockReader) readWay() (err error) {
	w := &b.way
	w.ID, w.Nodes = int64(b.only(entityID)), w.Nodes[:0]
	var id int64
	for _, step := range b.lists[wayNodes] {
		id += protowire.DecodeZigZag(step)
		w.Nodes = append(w.Nodes, id)
	}
	w.Tags, err = b.readTags(w.Tags[:0])
	if err != nil {
		return err
	}
	return b.visitor.Way(w)
}

func (b *blockReader) readRelation() (err error) {
	r, roles, ids, kinds := &b.relation, b.lists[relationRoles], b.lists[relationIDs], b.lists[relationKinds]
	if len(roles) != len(ids) || len(kinds) != len(ids) {
		return errDamaged
	}
	r.ID, r.Members = int64(b.only(entityID)), r.Members[:0]
	var id int64
	for i, step := range ids {
		if roles[i] >= uint64(len(b.strings)) || kinds[i] > uint64(RelationMember) {
			return errDamaged
		}
		id += protowire.DecodeZigZag(step)
		r.Members = append(r.Members, Member{MemberKind(kinds[i]), id, b.strings[roles[i]]})
	}
	r.Tags, err = b.readTags(r.Tags[:0])
	if err != nil {
		return err
	}
	return b.visitor.Relation(r)
}
