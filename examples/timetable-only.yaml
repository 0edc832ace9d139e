# Only a timetable is at hand: demand is estimated, and flexibility is derived.
feeds: [millbrook]
date: 2026-03-10
now: "08:00"
horizon: 30m
incidents:
  - {kind: closure, routes: [T], from: Station, to: Quarry, end: "08:45"}
