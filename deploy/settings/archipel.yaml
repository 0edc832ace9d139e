# The settings of every coordinator and worker, on Compose and on Kubernetes.
# docs/settings.md lists all the keys. Secrets do not go here: see docs/deploy.md.

search:
  time_limit: 30s # of a job that names none
  islands: 1      # the coordinator's; a worker has one for each CPU that it is given

migration:
  topology: ring
  interval: 500ms
  count: 2

jobs:
  max_live: 8
  keep: 24h
  max_kept_mib: 512     # in the coordinator's memory, and again in Redis's
  max_uploads_mib: 1024 # in the coordinator's memory

# desk:
#   max_files_mib: 512 # in the coordinator's memory, and again in Redis's
#   allow_urls: [https://data.example.org/realtime/] # for networks from the console or the API, and for redirects

redis:
  url: redis://archipel-redis:6379 # or your own: rediss://HOST:PORT

log:
  level: info
  format: json

# compose.yaml and the manifests rely on these ports and this name.
api:
  listen: 0.0.0.0:8080
gossip:
  listen: 0.0.0.0:7946
  join: ["archipel-gossip:7946"]
