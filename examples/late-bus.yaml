# A bus is four minutes late, and its passengers would just miss the tram.
feeds: [millbrook]
date: 2026-03-10
now: "08:00"
horizon: 30m
demand: demand.csv
incidents:
  - {kind: delay, trip: 1-east, start_time: "08:00", stop: Chapel, by: 4m}
flexibility:
  - {routes: [T], hold: 4m}
