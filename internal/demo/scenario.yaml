# Selmouth, an invented city: the metro breaks down in the morning peak.
# Edit this file or those that it names, then: archipel solve scenario.yaml
feeds: [selmouth]
date: 2026-03-10
now: "07:45"
horizon: 45m
demand: demand.csv
# The streets, in OpenStreetMap's format. These are invented too.
roads: streets.osm.pbf

# Passenger-minutes that an instruction must earn. Lower it for a longer plan.
action_cost: 300

incidents:
  - {kind: closure, routes: [M], from: Central, to: Ferry Gate, end: "08:30"}

# The first rule that names a route or its mode applies.
flexibility:
  # The buses on each side of the metro may be sent to its closed stations.
  - routes: ["1", "2"]
    hold: 3m
    may_skip: [all]
    may_serve: &stations [Central, Saltmarket, Ropewalk, Lantern Square, Ferry Gate]
    max_extra: 10m
  - {modes: [metro, tram, bus], hold: 3m}

# Spare buses, named relay-1 to relay-3.
reserve:
  - {id: relay, count: 3, stop: Central, available: "07:50", hold: 5m, reach: 4000, may_serve: *stations}
