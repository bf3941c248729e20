# The site, a worker and beat, on PostgreSQL and Redis. docs/operations.md says how to start it.

x-optionsbok: &optionsbok
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 1m
  environment:
    DATABASE_URL: postgres://optionsbok@postgres/optionsbok
    PGPASSWORD: ${POSTGRES_PASSWORD:?Choose a database password, and put it in .env}
    REDIS_URL: redis://redis:6379/0
    OPTIONSBOK_URL: ${OPTIONSBOK_URL:?Name the address that users reach, in .env}
    EMAIL_URL: ${EMAIL_URL:-}
    OPTIONSBOK_SENDER: ${OPTIONSBOK_SENDER:-}
    OPTIONSBOK_SWEEP_SECONDS: ${OPTIONSBOK_SWEEP_SECONDS:-}
    OPTIONSBOK_IDLE_MINUTES: ${OPTIONSBOK_IDLE_MINUTES:-}
    OPTIONSBOK_API_REQUESTS: ${OPTIONSBOK_API_REQUESTS:-}
  volumes:
    - data:/data

x-background: &background
  <<: *optionsbok
  healthcheck:
    disable: true  # the image's check asks the web server; /health/ tells of these
  depends_on:
    web:
      condition: service_healthy  # it migrates

services:
  web:
    <<: *optionsbok
    ports:
      - 127.0.0.1:8000:8000  # for a proxy with TLS on this machine
    depends_on:
      postgres:
        condition: service_healthy
      redis:
        condition: service_started

  worker:
    <<: *background
    command: [optionsbok, worker]

  beat:
    <<: *background
    command: [optionsbok, beat]

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: optionsbok
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Choose a database password, and put it in .env}
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, optionsbok]
      interval: 5s
      start_period: 1m
    volumes:
      - postgres:/var/lib/postgresql/data

  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --save, ""]  # it holds nothing that needs keeping

volumes:
  data:
  postgres:
