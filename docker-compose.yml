# A whole cluster on one machine: docker compose up --detach --scale worker=8
# Every port is on loopback. docs/deployment.md lists the variables that a .env file can set.

x-service: &service
  restart: unless-stopped
  security_opt: ["no-new-privileges:true"]
  logging:
    driver: local

x-connections: &connections
  BATCHSOLVER_DATABASE: postgres://batchsolver:${BATCHSOLVER_PASSWORD:-batchsolver}@postgres:5432/batchsolver
  BATCHSOLVER_BROKER: amqp://batchsolver:${BATCHSOLVER_PASSWORD:-batchsolver}@rabbitmq:5672
  OTEL_EXPORTER_OTLP_ENDPOINT: ${OTEL_EXPORTER_OTLP_ENDPOINT:-}

x-batchsolver: &batchsolver
  <<: *service
  build:
    context: .
    dockerfile: infra/Dockerfile
  init: true
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  stop_grace_period: 30s
  healthcheck:
    test: [CMD, curl, --fail, --silent, "http://127.0.0.1:9464/health/ready"]
    interval: 10s
    timeout: 5s
    start_period: 60s
  depends_on:
    postgres: { condition: service_healthy }
    rabbitmq: { condition: service_healthy }

services:
  postgres:
    <<: *service
    image: postgres:17.6
    command: [postgres, -c, max_connections=300, -c, shared_buffers=512MB, -c, max_wal_size=4GB]
    shm_size: 256mb
    environment:
      POSTGRES_USER: batchsolver
      POSTGRES_PASSWORD: ${BATCHSOLVER_PASSWORD:-batchsolver}
    ports: ["127.0.0.1:${POSTGRES_PORT:-5432}:5432"]
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      # Over TCP, because the server that creates the database on the first start listens only on a socket.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, batchsolver]
      interval: 5s
      timeout: 5s
      start_period: 60s

  rabbitmq:
    <<: *service
    image: rabbitmq:4.1.4-management
    # RabbitMQ finds its data by its host name.
    hostname: rabbitmq
    environment:
      RABBITMQ_DEFAULT_USER: batchsolver
      RABBITMQ_DEFAULT_PASS: ${BATCHSOLVER_PASSWORD:-batchsolver}
    ports: ["127.0.0.1:${RABBITMQ_PORT:-5672}:5672", "127.0.0.1:${RABBITMQ_MANAGEMENT_PORT:-15672}:15672"]
    volumes: ["rabbitmq:/var/lib/rabbitmq"]
    healthcheck:
      # rabbitmq-diagnostics would start an Erlang VM each time, on the cores that time the solves.
      test: [CMD, bash, -c, "exec 3<>/dev/tcp/127.0.0.1/5672"]
      interval: 10s
      timeout: 5s
      start_period: 90s

  worker:
    <<: *batchsolver
    # One slot each, so that --scale says how many cores solve.
    command: [worker, --slots, "${WORKER_SLOTS:-1}"]
    environment: *connections
    # A worker plans its memory by this limit. Without one, each would count on the whole machine's.
    mem_limit: ${WORKER_MEMORY:-4g}

  dashboard:
    <<: *batchsolver
    command: [serve, --urls, "http://0.0.0.0:8080"]
    environment:
      <<: *connections
      BATCHSOLVER_TOKEN: ${BATCHSOLVER_TOKEN:-batchsolver-on-loopback}
    ports: ["127.0.0.1:${DASHBOARD_PORT:-8080}:8080"]

  prometheus:
    <<: *service
    image: prom/prometheus:v3.5.0
    ports: ["127.0.0.1:${PROMETHEUS_PORT:-9090}:9090"]
    volumes: ["./infra/prometheus:/etc/prometheus:ro", "prometheus:/prometheus"]
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:9090/-/ready"]
      interval: 10s
      timeout: 5s
      start_period: 30s

  grafana:
    <<: *service
    image: grafana/grafana:12.1.1
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${BATCHSOLVER_PASSWORD:-batchsolver}
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/cluster.json
      # Nothing leaves the machine.
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_ANALYTICS_CHECK_FOR_UPDATES: "false"
      GF_ANALYTICS_CHECK_FOR_PLUGIN_UPDATES: "false"
      GF_NEWS_NEWS_FEED_ENABLED: "false"
      GF_PLUGINS_PREINSTALL_DISABLED: "true"
      GF_PLUGINS_PUBLIC_KEY_RETRIEVAL_DISABLED: "true"
      GF_SECURITY_DISABLE_GRAVATAR: "true"
    ports: ["127.0.0.1:${GRAFANA_PORT:-3000}:3000"]
    volumes:
      - ./infra/grafana/provisioning/datasources:/etc/grafana/provisioning/datasources:ro
      - ./infra/grafana/provisioning/dashboards:/etc/grafana/provisioning/dashboards:ro
      - ./infra/grafana/dashboards:/etc/grafana/dashboards:ro
      - grafana:/var/lib/grafana
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:3000/api/health"]
      interval: 10s
      timeout: 5s
      start_period: 60s
    depends_on:
      prometheus: { condition: service_healthy }

volumes:
  postgres:
  rabbitmq:
  prometheus:
  grafana:
