# Redis, a coordinator and workers on one host. The settings are in
# settings/archipel.yaml, and the variables come from .env: see docs/deploy.md.

x-confined: &confined
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped
  logging:
    driver: json-file
    options: {max-size: 10m, max-file: "3"}

x-node: &node
  <<: *confined
  image: ${IMAGE:-archipel}
  volumes: ["./settings:/etc/archipel:ro"]
  stop_grace_period: 30s
  networks:
    default:
      aliases: [archipel-gossip]

x-node-environment: &node-environment
  ARCHIPEL_CONFIG: /etc/archipel/archipel.yaml
  ARCHIPEL_REDIS_PASSWORD: ${ARCHIPEL_REDIS_PASSWORD:?set it in .env}
  ARCHIPEL_GOSSIP_KEY: ${ARCHIPEL_GOSSIP_KEY:?set it in .env}
  ARCHIPEL_GOSSIP_SPARE_KEY: ${ARCHIPEL_GOSSIP_SPARE_KEY:-}

services:
  # One only: a standby would share this host's faults, and could not share its port.
  coordinator:
    <<: *node
    build: {context: .., dockerfile: deploy/Dockerfile}
    command: [coordinator]
    environment:
      <<: *node-environment
      ARCHIPEL_API_TOKEN: ${ARCHIPEL_API_TOKEN:?set it in .env}
      ARCHIPEL_API_SPARE_TOKEN: ${ARCHIPEL_API_SPARE_TOKEN:-}
      ARCHIPEL_DESK_NETWORKS: ${ARCHIPEL_DESK_NETWORKS:-}
      REALTIME_KEY: ${REALTIME_KEY:-} # add any other variable that your networks use
    volumes: ["./settings:/etc/archipel:ro", "./networks:/networks:ro"]
    ports: ["${PUBLISH:-127.0.0.1:8080}:8080"]

  worker:
    <<: *node
    command: [worker]
    environment:
      <<: *node-environment
      ARCHIPEL_SEARCH_ISLANDS: ${WORKER_CPUS:-1}
    cpus: ${WORKER_CPUS:-1}
    cpu_shares: 256 # on a busy host, the coordinator and its deadline come first
    deploy:
      replicas: ${WORKERS:-2}

  redis:
    <<: *confined
    image: ${REDIS_IMAGE:-redis:7-alpine}
    user: "999" # owns /data in the image, and therefore a new volume
    command: [ # kubernetes/base/redis.yaml has the same, with the reasons
      redis-server, --dir, /data, --appendonly, "yes", --save, "", --repl-diskless-sync, "no",
      --maxmemory, 1536mb, --maxmemory-policy, noeviction,
      --requirepass, "${ARCHIPEL_REDIS_PASSWORD:?set it in .env}"]
    environment:
      REDISCLI_AUTH: ${ARCHIPEL_REDIS_PASSWORD:?set it in .env} # for backups
    volumes: ["redis:/data"]
    stop_grace_period: 30s
    networks:
      default:
        aliases: [archipel-redis]

volumes:
  redis: {} # networks, incidents and jobs; "down --volumes" deletes them
