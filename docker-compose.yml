# POSTGRES_PASSWORD=... docker compose up --scale worker=2
x-fiwi: &fiwi
  build: .
  init: true
  restart: unless-stopped
  depends_on:
    database:
      condition: service_healthy

x-database-access: &database-access
  DATABASE_URL: postgresql://fiwi@database/fiwi
  # Apart from the URL, so that it may hold any character.
  PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}

services:
  database:
    build:
      context: docker
      dockerfile: database.Dockerfile
    restart: unless-stopped
    environment:
      POSTGRES_USER: fiwi
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, because the image's first start answers on the socket before it is set up.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, fiwi]
      interval: 5s
      retries: 20

  api:
    <<: *fiwi
    command: [serve]
    environment:
      <<: *database-access
      FIWI_JOB_SLOTS: '0'
      FIWI_PUBLIC_URL: ${FIWI_PUBLIC_URL:-}
      FIWI_ALLOWED_ORIGINS: ${FIWI_ALLOWED_ORIGINS:-}
    ports:
      - '${FIWI_PORT:-4000}:4000'

  worker:
    <<: *fiwi
    command: [worker, --health-port, '4000']
    environment: *database-access

volumes:
  database:
