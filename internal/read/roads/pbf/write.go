package pbf

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"slices"

	"google.golang.org/protobuf/encoding/protowire"
)

// entitiesPerBlock is as many as other writers put in one.
const entitiesPerBlock = 8000

// Encode returns a file of some entities.
func Encode(nodes []Node, ways []Way, relations []Relation) []byte {
	var header message
	for _, feature := range features {
		header = header.withBytes(headerRequiredFeatures, []byte(feature))
	}
	file := appendBlob(nil, headerBlob, header)
	for some := range slices.Chunk(nodes, entitiesPerBlock) {
		file = appendBlock(file, func(t *stringTable) message { return message{}.withBytes(groupDense, t.dense(some)) })
	}
	for some := range slices.Chunk(ways, entitiesPerBlock) {
		file = appendBlock(file, func(t *stringTable) (group message) {
			for _, w := range some {
				group = group.withBytes(groupWays, t.entity(w.ID, w.Tags).withBytes(wayNodes, steps(w.Nodes)))
			}
			return group
		})
	}
	for some := range slices.Chunk(relations, entitiesPerBlock) {
		file = appendBlock(file, func(t *stringTable) (group message) {
			for _, r := range some {
				group = group.withBytes(groupRelations, t.relation(r))
			}
			return group
		})
	}
	return file
}

// message is an encoded message.
type message []byte

func (m message) withBytes(number protowire.Number, content []byte) message {
	return protowire.AppendBytes(protowire.AppendTag(m, number, protowire.BytesType), content)
}

func (m message) withNumber(number protowire.Number, value int64) message {
	return protowire.AppendVarint(protowire.AppendTag(m, number, protowire.VarintType), uint64(value))
}

// steps packs each number as its difference from the one before.
func steps(numbers []int64) (packed []byte) {
	var last int64
	for _, n := range numbers {
		packed, last = protowire.AppendVarint(packed, protowire.EncodeZigZag(n-last)), n
	}
	return packed
}

func appendBlob(file []byte, kind string, block message) []byte {
	var compressed bytes.Buffer
	w := zlib.NewWriter(&compressed)
	_, _ = w.Write(block) // writing to memory cannot fail
	_ = w.Close()
	blob := message{}.withNumber(blobRawSize, int64(len(block))).withBytes(blobZlib, compressed.Bytes())
	header := message{}.withBytes(blobHeaderKind, []byte(kind)).withNumber(blobHeaderSize, int64(len(blob)))
	return slices.Concat(binary.BigEndian.AppendUint32(file, uint32(len(header))), header, blob)
}

func appendBlock(file []byte, encodeGroup func(*stringTable) message) []byte {
	t := &stringTable{index: map[string]uint64{}}
	t.entries = t.entries.withBytes(stringsEntry, nil) // index 0 ends a dense node's tags
	group := encodeGroup(t)
	return appendBlob(file, dataBlob, message{}.withBytes(blockStrings, t.entries).withBytes(blockGroups, group))
}

// stringTable is the strings of a block that is being written.
type stringTable struct {
	entries message
	index   map[string]uint64
}

// appendIndex appends a string's index to some packed numbers.
func (t *stringTable) appendIndex(packed []byte, s string) []byte {
	if t.index[s] == 0 {
		t.entries, t.index[s] = t.entries.withBytes(stringsEntry, []byte(s)), uint64(len(t.index)+1)
	}
	return protowire.AppendVarint(packed, t.index[s])
}

func (t *stringTable) entity(id int64, tags Tags) message {
	var keys, values []byte
	for _, tag := range tags {
		keys, values = t.appendIndex(keys, tag.Key), t.appendIndex(values, tag.Value)
	}
	return message{}.withNumber(entityID, id).withBytes(entityKeys, keys).withBytes(entityValues, values)
}

func (t *stringTable) dense(nodes []Node) message {
	var ids, lats, lons []int64
	var tags []byte
	for _, n := range nodes {
		ids, lats, lons = append(ids, n.ID), append(lats, int64(n.Lat)), append(lons, int64(n.Lon))
		for _, tag := range n.Tags {
			tags = t.appendIndex(t.appendIndex(tags, tag.Key), tag.Value)
		}
		tags = append(tags, 0)
	}
	return message{}.withBytes(entityID, steps(ids)).withBytes(nodeLat, steps(lats)).withBytes(nodeLon, steps(lons)).withBytes(denseTags, tags)
}

func (t *stringTable) relation(r Relation) message {
	var roles, kinds []byte
	var ids []int64
	for _, m := range r.Members {
		roles, ids, kinds = t.appendIndex(roles, m.Role), append(ids, m.ID), append(kinds, byte(m.Kind))
	}
	return t.entity(r.ID, r.Tags).withBytes(relationRoles, roles).withBytes(relationIDs, steps(ids)).withBytes(relationKinds, kinds)
}
