# Three coordinators and any number of workers on one machine. deploy/up starts
# them; docs/deployment.md has the rest.

x-confined: &confined
  image: geores
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-daemon: &daemon
  <<: *confined
  restart: unless-stopped
  depends_on:
    keys: {condition: service_completed_successfully}
  healthcheck:
    test: [CMD, /bin/geores, health, --ready]
    interval: 10s
    timeout: 10s
    start_period: 60s
  logging:
    driver: json-file
    options: {max-size: 10m, max-file: "3"}

x-coordinator: &coordinator
  <<: *daemon
  command: [coordinator, --data, /data, --listen, 0.0.0.0]
  environment: {GEORES_PROFILE: /profile, GEORES_HTTP: "0.0.0.0:7423"}
  stop_grace_period: 30s

x-tool: &tool
  <<: *confined
  profiles: [tools]
  environment: {GEORES_PROFILE: /profile}

services:
  # The only container that sees all the keys. It makes them at the first start, and ends.
  keys:
    <<: *confined
    command: [init, /cluster, --keep, --hosts, "coordinator-1,coordinator-2,coordinator-3"]
    network_mode: none
    volumes:
      - keys-1:/cluster/coordinator-1
      - keys-2:/cluster/coordinator-2
      - keys-3:/cluster/coordinator-3
      - keys-worker:/cluster/worker
      - keys-client:/cluster/client
      - keys-admin:/cluster/admin

  coordinator-1:
    <<: *coordinator
    volumes: ["keys-1:/profile:ro", "data-1:/data"]
    ports: ["127.0.0.1:8421:7423"]
  coordinator-2:
    <<: *coordinator
    volumes: ["keys-2:/profile:ro", "data-2:/data"]
    ports: ["127.0.0.1:8422:7423"]
  coordinator-3:
    <<: *coordinator
    volumes: ["keys-3:/profile:ro", "data-3:/data"]
    ports: ["127.0.0.1:8423:7423"]

  worker:
    <<: *daemon
    command: [worker, --threads, "${GEORES_THREADS:-1}", --drain, 50s]
    environment: {GEORES_PROFILE: /profile}
    volumes: ["keys-worker:/profile:ro"]
    stop_grace_period: 60s

  # These two run only on demand: docker compose run --rm client status
  client:
    <<: *tool
    volumes: ["keys-client:/profile:ro"]
  admin:
    <<: *tool
    volumes: ["keys-admin:/profile:ro"]

volumes:
  keys-1:
  keys-2:
  keys-3:
  keys-worker:
  keys-client:
  keys-admin:
  data-1:
  data-2:
  data-3:
