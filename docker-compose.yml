# Needs a .env file with three secrets; see docs/operations.md.
x-ospfweb: &ospfweb
  build: .
  env_file: .env
  environment:
    DATABASE_URL: postgresql://ospfweb:${POSTGRES_PASSWORD:?see docs/operations.md}@postgres:5432/ospfweb
    REDIS_URL: redis://:${REDIS_PASSWORD:?see docs/operations.md}@redis:6379/0
    OSPFWEB_SECRET_KEY: ${OSPFWEB_SECRET_KEY:?see docs/operations.md}
    OSPFWEB_URL: ${OSPFWEB_URL:-http://127.0.0.1:8000}
  init: true
  restart: unless-stopped
  depends_on:
    migrate: {condition: service_completed_successfully}
    redis: {condition: service_healthy}

x-health: &health
  interval: 30s
  timeout: 20s
  start_period: 60s
  retries: 3

services:
  postgres:
    image: postgres:16
    environment:
      POSTGRES_USER: ospfweb
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?see docs/operations.md}
    volumes: [database:/var/lib/postgresql/data]
    restart: unless-stopped
    healthcheck:
      <<: *health
      interval: 5s
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, ospfweb]

  # It only wakes workers, so it keeps nothing on disk.
  redis:
    image: redis:7
    command: [redis-server, --save, "", --requirepass, "${REDIS_PASSWORD:?see docs/operations.md}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?see docs/operations.md}
    restart: unless-stopped
    healthcheck:
      <<: *health
      interval: 5s
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]

  migrate:
    <<: *ospfweb
    command: [ospfweb, migrate]
    restart: "no"
    volumes: [backups:/data]
    depends_on:
      postgres: {condition: service_healthy}

  web:
    <<: *ospfweb
    command: [ospfweb, web, --host, 0.0.0.0, --port, "8000"]
    ports: ["127.0.0.1:${OSPFWEB_PORT:-8000}:8000"]
    healthcheck:
      <<: *health
      test: [CMD, ospfweb, health, web, --port, "8000"]

  worker:
    <<: *ospfweb
    command: [ospfweb, worker]
    deploy: {replicas: 2}
    healthcheck:
      <<: *health
      test: [CMD, ospfweb, health, worker]

  beat:
    <<: *ospfweb
    command: [ospfweb, beat]
    healthcheck:
      <<: *health
      test: [CMD, ospfweb, health, beat]

  # Only with --profile collector. The folder has collector.toml, and in ssh/ the config, keys and known_hosts.
  collector:
    build: .
    profiles: [collector]
    command: [ospfweb, collect, /collector/collector.toml, --every, "${COLLECT_EVERY:-5m}"]
    environment:
      OSPFWEB_TOKEN: ${OSPFWEB_TOKEN:-}
    volumes: ["./collector:/collector:ro", "./collector/ssh:/home/ospfweb/.ssh:ro"]
    init: true
    restart: unless-stopped

volumes:
  database:
  backups:
