# An example of a network to start with, named "city" after this file. Put your own
# addresses here. docs/deploy.md says how to turn it on, and docs/desk.md what it may hold.
feeds: [https://data.example.org/gtfs.zip] # read again every 6 hours

realtime:
  - url: https://data.example.org/realtime/trip-updates
    headers: {Api-Key: "${REALTIME_KEY}"} # from the coordinator's environment

flexibility:
  - {modes: [bus, tram], hold: 3m}
