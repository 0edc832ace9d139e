// Package pbf reads and writes OpenStreetMap's PBF format, in constant memory and with no cgo.
//
// A file is a series of blobs, each after a small header that gives its kind and size. A blob holds one
// compressed block: a table of strings, and some thousands of nodes, ways or relations that refer to it.
package pbf

import (
	"google.golang.org/protobuf/encoding/protowire"

	"github.com/archipel/archipel/internal/roadmap"
)

// Tag is a key with its value.
type Tag struct{ Key, Value string }

// Tags are those of one node, way or relation.
type Tags []Tag

// Get returns the value of the first of some keys that has one, or else an empty string.
func (t Tags) Get(keys ...string) string {
	for _, key := range keys {
		for _, tag := range t {
			if tag.Key == key && tag.Value != "" {
				return tag.Value
			}
		}
	}
	return ""
}

// Node is a point.
type Node struct {
	ID int64
	roadmap.Point
	Tags Tags
}

// Way is a line through some nodes.
type Way struct {
	ID    int64
	Nodes []int64
	Tags  Tags
}

// Relation is a group of nodes, ways and relations.
type Relation struct {
	ID      int64
	Members []Member
	Tags    Tags
}

// Member is one of a relation's.
type Member struct {
	Kind MemberKind
	ID   int64
	Role string
}

// MemberKind says whose id a member has.
type MemberKind uint8

// The kinds of member.
const (
	NodeMember MemberKind = iota
	WayMember
	RelationMember
)

// The numbers of fields, each after the name of its message.
const (
	blobHeaderKind, blobHeaderSize protowire.Number = 1, 3

	blobRaw, blobRawSize, blobZlib, blobLZMA, blobBzip2, blobLZ4, blobZstd protowire.Number = 1, 2, 3, 4, 5, 6, 7

	headerRequiredFeatures protowire.Number = 4

	blockStrings, blockGroups, blockGranularity, blockLatOffset, blockLonOffset protowire.Number = 1, 2, 17, 19, 20

	stringsEntry protowire.Number = 1

	groupNodes, groupDense, groupWays, groupRelations protowire.Number = 1, 2, 3, 4

	// Nodes, dense nodes, ways and relations share these.
	entityID, entityKeys, entityValues protowire.Number = 1, 2, 3

	nodeLat, nodeLon, denseTags protowire.Number = 8, 9, 10

	wayNodes protowire.Number = 8

	relationRoles, relationIDs, relationKinds protowire.Number = 8, 9, 10
)

// The kinds of blob.
const headerBlob, dataBlob = "OSMHeader", "OSMData"

// features are those that a file may require of its reader.
var features = []string{"OsmSchema-V0.6", "DenseNodes"}

// usualGranularity is the nanodegrees in a unit of a coordinate, unless a block says otherwise. It is a roadmap.Point's.
const usualGranularity = 100
