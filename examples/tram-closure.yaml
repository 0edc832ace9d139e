# The tram is cut south of Station. One bus is spare, and line 2 passes nearby.
feeds: [millbrook]
date: 2026-03-10
now: "08:00"
horizon: 30m
demand: demand.csv
incidents:
  - {kind: closure, routes: [T], from: Station, to: Quarry, end: "08:45"}
flexibility:
  - {routes: ["2"], hold: 3m, may_skip: [all], may_serve: &closed [Station, Riverside, Quarry], reach: 2500}
reserve:
  - {id: spare, count: 1, stop: Station, available: "08:05", hold: 5m, reach: 4000, may_serve: *closed}
