# The date, the time and the disturbances all come from GTFS Realtime.
feeds: [millbrook]
demand: demand.csv
realtime: ["http://${REALTIME_HOST}/trip-updates.pb"]
flexibility:
  - {modes: [tram, bus], hold: 5m}
