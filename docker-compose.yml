# Put POSTGRES_PASSWORD, of letters and digits, in a file named .env. See docs/administrator.md.
x-subgrade: &subgrade
  build: .
  restart: unless-stopped
  init: true
  environment:
    DATABASE_URL: postgres://subgrade:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}@postgres/subgrade
    CELERY_BROKER_URL: redis://redis:6379/0
  env_file: .env
  volumes:
    - data:/data
    - backups:/backups

services:
  web:
    <<: *subgrade
    command: subgrade serve --host 0.0.0.0 --port 8000
    ports:
      - ${SUBGRADE_LISTEN:-127.0.0.1:8000}:8000
    depends_on:
      postgres: { condition: service_healthy }
      redis: { condition: service_healthy }
    healthcheck:
      test: [CMD, python, -c, "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/healthz')"]
      interval: 15s
      start_period: 10m

  worker:
    <<: *subgrade
    command: celery --app labsite.celery worker --concurrency 2 --without-gossip --without-mingle --without-heartbeat
    # The web service migrates.
    depends_on:
      web: { condition: service_healthy }
    healthcheck:
      test: [CMD, celery, --app, labsite.celery, inspect, ping, --timeout, "10"]
      interval: 60s
      timeout: 40s

  beat:
    <<: *subgrade
    command: celery --app labsite.celery beat
    depends_on:
      web: { condition: service_healthy }
    healthcheck:
      test: [CMD-SHELL, 'find "$$SUBGRADE_DATA" -maxdepth 1 -name "beat-schedule*" -mmin -5 | grep -q .']
      interval: 60s

  postgres:
    image: postgres:16
    restart: unless-stopped
    user: postgres
    environment:
      POSTGRES_USER: subgrade
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, subgrade]
      interval: 10s

  # It keeps nothing, since every job is a row in PostgreSQL.
  redis:
    image: redis:7
    restart: unless-stopped
    user: redis
    command: redis-server --save "" --appendonly no
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 10s

volumes:
  data:
  backups:
  postgres:
