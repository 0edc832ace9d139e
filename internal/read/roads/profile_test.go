package roads

import (
	"testing"

	"github.com/archipel/archipel/internal/testenv/osmtest"
)

func TestWhereABusMayDrive(t *testing.T) {
	const both, forward, backward, neither = "both ways", "forward", "backward", "neither way"
	for want, cases := range map[string][]string{
		both: {
			"highway=residential", "highway=service", "highway=living_street", "highway=trunk", "highway=motorway oneway=no",
			"highway=busway access=no", "highway=service service=bus access=no", "highway=pedestrian bus=yes", "highway=track psv=designated",
			"access=no bus=yes", "access=private psv=yes", "motor_vehicle=no psv=yes", "vehicle=no motor_vehicle=yes", "access=psv", "psv=no bus=yes",
			"access=destination", "motorcar=no", "hgv=no", "access=no bus:lanes=designated", "access=no lanes:psv=2", "access=delivery;bus",
			"oneway=yes oneway:bus=no", "oneway=yes oneway:psv=no", "oneway=yes busway=opposite_lane", "oneway=yes busway:left=opposite_lane",
			"oneway=yes psv=opposite_lane", "oneway=yes lanes:bus:backward=1", "oneway=-1 bus:forward=yes", "oneway=alternating", "oneway=yes oneway:psv=yes oneway:bus=no",
			"maxheight=4", "maxheight=default", "maxheight=none", `maxheight=13'6"`, "maxweight=26", "maxweight=3.5 maxweight:bus=none",
			"maxweight=7.5 maxweight:conditional=none~@~psv",
		},
		forward: {
			"oneway=yes", "oneway=true", "oneway=1", "junction=roundabout", "junction=circular", "highway=motorway", "oneway:bus=yes",
			"oneway=yes oneway:bicycle=no", "oneway=yes busway=lane", "oneway=yes bus=yes", "oneway=yes lanes:psv=1",
			"motor_vehicle:backward=no", "access=no bus:forward=yes", "oneway=yes oneway:bus=yes busway=opposite_lane",
		},
		backward: {"oneway=-1", "oneway=reverse", "junction=roundabout oneway=-1", "bus:forward=no"},
		neither: {
			"highway=footway", "highway=cycleway", "highway=steps", "highway=path", "highway=construction", "highway=proposed", "highway=pedestrian",
			"highway=track", "highway=bus_guideway", "highway=service service=parking_aisle", "highway=service service=driveway", "area=yes",
			"access=no", "access=private", "access=customers", "vehicle=no", "motor_vehicle=agricultural", "bus=no", "psv=no", "psv=yes bus=no",
			"access=no taxi=yes", "access=no motorcar=yes", "highway=busway bus=no", "oneway=reversible",
			"maxheight=3", "maxheight=2,8", "maxheight=3.2~m", `maxheight=9'6"`, "maxheight:physical=2.9 maxheight=4", "maxwidth=2.2", "maxlength=8",
			"maxweight=7.5", "maxweight=3500~kg", "maxweight=10~st", "maxweight=7.5 bus=yes", "maxweight=7.5 maxweight:conditional=none~@~delivery",
		},
	} {
		for _, tags := range cases {
			s, _ := streetOf(osmtest.Tags(tags + " highway=secondary"))
			got := map[[2]bool]string{{true, true}: both, {true, false}: forward, {false, true}: backward, {}: neither}[[2]bool{s.forward, s.backward}]
			if got != want {
				t.Errorf("%s: a bus may drive %s, want %s", tags, got, want)
			}
		}
	}
}

func TestWhatStopsABusAtANode(t *testing.T) {
	for tags, want := range map[string]bool{
		"barrier=bollard": true, "barrier=block": true, "barrier=gate access=private": true, "barrier=gate bus=no": true,
		"barrier=height_restrictor maxheight=2.2": true,

		"barrier=gate": false, "barrier=lift_gate": false, "barrier=toll_booth": false, "barrier=bus_trap access=no": false,
		"barrier=bollard psv=yes": false, "barrier=gate access=no bus=yes": false, "highway=crossing": false,
	} {
		if got := traitsOf(osmtest.Tags(tags))&isBlocked != 0; got != want {
			t.Errorf("%s: stops a bus: %t", tags, got)
		}
	}
}
