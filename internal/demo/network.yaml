# Selmouth, an invented city, as a desk's network: a scenario that serves for any incident.
feeds: [selmouth]
demand: demand.csv
roads: streets.osm.pbf
horizon: 45m
action_cost: 300

# "affected" stands for the stations that an incident cuts off or crowds.
flexibility:
  - {modes: [bus], hold: 3m, may_skip: [all], may_serve: [affected], max_extra: 10m}
  - {modes: [metro, tram], hold: 3m}

# Three spare buses, which are at the first of those stations 5 minutes after the incident is opened.
reserve:
  - {id: relay, count: 3, stop: affected, available: 5m, hold: 5m, reach: 4000}

# A drill to practise on.
date: 2026-03-10
now: "07:45"
incidents:
  - {kind: closure, routes: [M], from: Central, to: Ferry Gate, end: "08:30"}
