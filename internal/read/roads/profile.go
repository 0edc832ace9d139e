package roads

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/archipel/archipel/internal/read/roads/pbf"
	"github.com/archipel/archipel/internal/roadmap"
)

// The bus for which ways are found: a full rigid one of the usual size.
const (
	busHeight = 3.3  // metres
	busWidth  = 2.5  // metres
	busLength = 12.0 // metres
	busWeight = 18.0 // tonnes
)

// highway is what a value of the key highway means to a bus.
type highway struct {
	class roadmap.Class
	// needsLeave says that a bus may use it only if it is tagged for buses.
	needsLeave bool
}

var highways = map[string]highway{
	"motorway": {class: roadmap.Fast}, "trunk": {class: roadmap.Fast},
	"motorway_link": {class: roadmap.Main}, "trunk_link": {class: roadmap.Main},
	"primary": {class: roadmap.Main}, "primary_link": {class: roadmap.Main},
	"secondary": {class: roadmap.Main}, "secondary_link": {class: roadmap.Main},
	"busway":   {class: roadmap.Main},
	"tertiary": {class: roadmap.Connecting}, "tertiary_link": {class: roadmap.Connecting},
	"unclassified": {class: roadmap.Minor}, "residential": {class: roadmap.Minor}, "road": {class: roadmap.Minor},
	"living_street": {class: roadmap.Service}, "service": {class: roadmap.Service},
	"pedestrian": {roadmap.Service, true}, "track": {roadmap.Service, true}, "bus_guideway": {roadmap.Main, true},
}

// narrowServices are the kinds of service road that need leave too.
var narrowServices = []string{"driveway", "parking_aisle", "drive-through", "emergency_access", "alley", "slipway"}

// A bus is each of these, and the first that a way has a tag for decides. It is no motorcar.
var (
	busKeys     = []string{"bus", "psv"}
	trafficKeys = []string{"motor_vehicle", "vehicle", "access"}
)

// permission is what some access tags say.
type permission uint8

const (
	unsaid permission = iota
	barred
	allowed
)

// permissionOf reads the first of some keys that has a known value, alone or for a direction such as ":forward".
func permissionOf(tags pbf.Tags, keys []string, direction string) permission {
	for _, key := range keys {
		found := unsaid
		for value := range strings.SplitSeq(tags.Get(key+direction, key), ";") {
			switch strings.TrimSpace(value) {
			case "yes", "designated", "permissive", "official", "destination", "bus", "psv", "opposite_lane":
				return allowed
			case "no", "private", "agricultural", "forestry", "delivery", "customers", "emergency", "permit", "military":
				found = barred
			}
		}
		if found != unsaid {
			return found
		}
	}
	return unsaid
}

// street is what a way's tags mean to a bus.
type street struct {
	class                   roadmap.Class
	forward, backward       bool // whether a bus may drive that way
	isRoundabout, hasNoKerb bool
}

// streetOf reports false for a way that is no street. One that is may still be closed to buses.
func streetOf(tags pbf.Tags) (street, bool) {
	value := tags.Get("highway")
	kind, known := highways[value]
	if !known || tags.Get("area") == "yes" {
		return street{}, false
	}
	junction, tunnel := tags.Get("junction"), tags.Get("tunnel")
	s := street{
		class: kind.class, isRoundabout: junction == "roundabout" || junction == "circular",
		hasNoKerb: value == "motorway" || strings.HasSuffix(value, "_link") || tunnel == "yes" || tags.Get("bridge") == "viaduct" || tags.Get("foot") == "no",
	}
	kind.needsLeave = kind.needsLeave || value == "service" && slices.Contains(narrowServices, tags.Get("service"))
	isForBuses := value == "busway" || value == "service" && (tags.Get("service") == "bus" || tags.Get("service") == "busway")
	mayUse := func(direction string) bool {
		own := permissionOf(tags, busKeys, direction)
		traffic := permissionOf(tags, trafficKeys, direction)
		switch {
		case own != unsaid:
			return own == allowed
		case isForBuses || hasBusLane(tags, direction) || slices.Contains(busKeys, tags.Get(trafficKeys...)):
			return true
		}
		return traffic != barred && !kind.needsLeave
	}
	forward, backward := directions(tags, s.isRoundabout || value == "motorway")
	s.forward, s.backward = forward && mayUse(":forward") && fits(tags), backward && mayUse(":backward") && fits(tags)
	isOpen := s.forward || s.backward
	if isOpen && value == "service" && permissionOf(tags, busKeys, "") == allowed {
		s.class = roadmap.Connecting // a road for buses, not a yard
	}
	return s, isOpen || !kind.needsLeave && kind.class != roadmap.Service
}

// hasBusLane reports whether a way has a lane for buses in a direction.
func hasBusLane(tags pbf.Tags, direction string) bool {
	return hasLaneTowards(tags, direction) || hasLaneTowards(tags, "") || tags.Get("busway", "busway:both", "busway:right", "busway:left") == "lane"
}

func hasLaneTowards(tags pbf.Tags, direction string) bool {
	count, _ := strconv.Atoi(tags.Get("lanes:bus"+direction, "lanes:psv"+direction))
	return count > 0 || strings.Contains(tags.Get("bus:lanes"+direction, "psv:lanes"+direction), "designated")
}

// directions returns those in which a way's one-way tags let a bus drive.
func directions(tags pbf.Tags, isOneWayByKind bool) (forward, backward bool) {
	own := tags.Get("oneway:bus", "oneway:psv")
	hasContraflow := func(direction string) bool {
		isOpposite := func(key string) bool { return strings.HasPrefix(tags.Get(key), "opposite") }
		return own == "" && (slices.ContainsFunc([]string{"busway", "busway:left", "busway:right", "busway:both", "bus", "psv"}, isOpposite) ||
			tags.Get("busway:left") == "lane" && tags.Get("busway:right") == "lane" ||
			hasLaneTowards(tags, direction) || permissionOf(tags, []string{"bus" + direction, "psv" + direction}, "") == allowed)
	}
	switch value := tags.Get("oneway:bus", "oneway:psv", "oneway"); {
	case value == "yes" || value == "true" || value == "1" || value == "" && isOneWayByKind:
		return true, hasContraflow(":backward")
	case value == "-1" || value == "reverse":
		return hasContraflow(":forward"), true
	case value == "reversible": // its direction depends on the hour
		return false, false
	}
	return true, true
}

// fits reports whether a bus is within the limits of a way or a node.
func fits(tags pbf.Tags) bool {
	for _, limit := range []struct {
		key string
		bus float64
	}{{"maxheight", busHeight}, {"maxwidth", busWidth}, {"maxlength", busLength}, {"maxweight", busWeight}} {
		if most, ok := measure(tags.Get(limit.key + ":physical")); ok && most < limit.bus {
			return false
		}
		most, ok := measure(tags.Get(limit.key+":bus", limit.key+":psv", limit.key))
		if ok && most < limit.bus && !exemptsBuses.MatchString(tags.Get(limit.key+":conditional")) {
			return false
		}
	}
	return true
}

var (
	exemptsBuses = regexp.MustCompile(`none *@[^;]*\b(bus|psv)\b`)
	measureForm  = regexp.MustCompile(`^(\d+(?:[.,]\d+)?) *(m|t|kg|st|lbs|ft|')? *(?:(\d+) *(?:"|in))?$`)
	// perUnit turns a unit into metres or tonnes.
	perUnit = map[string]float64{"": 1, "m": 1, "t": 1, "kg": 0.001, "st": 0.907, "lbs": 0.000454, "ft": metresPerFoot, "'": metresPerFoot}
)

const metresPerFoot = 0.3048

// measure reads a length in metres, or a weight in tonnes. It reports false for a value such as none or default.
func measure(value string) (float64, bool) {
	m := measureForm.FindStringSubmatch(value)
	if m == nil {
		return 0, false
	}
	number, _ := strconv.ParseFloat(strings.Replace(m[1], ",", ".", 1), 64)
	inches, _ := strconv.Atoi(m[3])
	return number*perUnit[m[2]] + float64(inches)*metresPerFoot/12, true
}

// nodeTrait is what a node's tags mean to a bus.
type nodeTrait uint8

const (
	hasSignals nodeTrait = 1 << iota
	isBlocked
	hasRoomToTurn
)

// solidBarriers stop a bus unless they are tagged for it. Any other, such as a gate, does so only by its access tags.
var solidBarriers = []string{
	"bar", "barrier_board", "bollard", "block", "chain", "cycle_barrier", "debris", "fence", "full-height_turnstile", "jersey_barrier", "kissing_gate",
	"log", "motorcycle_barrier", "planter", "stile", "turnstile", "wall",
}

func traitsOf(tags pbf.Tags) (traits nodeTrait) {
	switch tags.Get("highway") {
	case "traffic_signals":
		traits |= hasSignals
	case "turning_circle", "turning_loop", "mini_roundabout":
		traits |= hasRoomToTurn
	}
	barrier, own := tags.Get("barrier"), permissionOf(tags, busKeys, "")
	if barrier == "" || barrier == "bus_trap" || barrier == "sump_buster" { // which are made to let buses through
		return traits
	}
	traffic := permissionOf(tags, trafficKeys, "")
	if own == barred || own == unsaid && (traffic == barred || traffic == unsaid && slices.Contains(solidBarriers, barrier)) || !fits(tags) {
		traits |= isBlocked
	}
	return traits
}

// restrictionOf returns the value, such as no_left_turn, of a relation that restricts a bus's turns, or an empty string.
func restrictionOf(tags pbf.Tags) string {
	if !slices.Contains([]string{"restriction", "restriction:bus", "restriction:psv"}, tags.Get("type")) {
		return ""
	}
	for excepted := range strings.SplitSeq(tags.Get("except"), ";") {
		if slices.Contains(busKeys, strings.TrimSpace(excepted)) {
			return ""
		}
	}
	return tags.Get("restriction:bus", "restriction:psv", "restriction:motor_vehicle", "restriction")
}
