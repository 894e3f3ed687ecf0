# Kafka, Confluent's registry, the stages, eight simulated headsets and Prometheus.
#   docker compose up --build
#   docker compose up --detach --scale features=3
#   ./affect tail emotion
# Nothing here asks for a password, so ports are published on loopback only.
name: affectstream

x-affect: &affect
  build: .
  environment:
    AFFECT_KAFKA: kafka:19092
    AFFECT_REGISTRY: http://schema-registry:8081
  depends_on:
    schema-registry:
      condition: service_healthy
  restart: unless-stopped
  stop_grace_period: 45s

x-ready: &ready
  test:
    - CMD
    - bash
    - -c
    - exec 3<>/dev/tcp/127.0.0.1/9464 && printf 'GET /ready HTTP/1.0\r\n\r\n' >&3 && grep -q ' 200 ' <&3
  interval: 10s
  start_period: 60s

services:
  kafka:
    # Not 4.2 to 4.4.0, which can lose a commit marker in a crash (KAFKA-20734).
    image: apache/kafka:4.1.2
    ports: ["127.0.0.1:9092:9092"]
    environment:
      CLUSTER_ID: YWZmZWN0c3RyZWFtLWRldg
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_LISTENERS: HOST://:9092,INNER://:19092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: HOST://localhost:9092,INNER://kafka:19092
      KAFKA_INTER_BROKER_LISTENER_NAME: INNER
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: HOST:PLAINTEXT,INNER:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: "0"
      KAFKA_TRANSACTION_ABORT_TIMED_OUT_TRANSACTION_CLEANUP_INTERVAL_MS: "1000"
      KAFKA_LOG_DIRS: /var/lib/kafka/data
    volumes: ["kafka:/var/lib/kafka/data"]
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-topics.sh, --bootstrap-server, "localhost:9092", --list]
      interval: 15s
      timeout: 15s
      start_period: 60s
    restart: unless-stopped

  schema-registry:
    image: confluentinc/cp-schema-registry:8.3.2
    ports: ["127.0.0.1:8081:8081"]
    environment:
      SCHEMA_REGISTRY_HOST_NAME: schema-registry
      SCHEMA_REGISTRY_LISTENERS: http://0.0.0.0:8081
      SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS: PLAINTEXT://kafka:19092
    depends_on:
      kafka:
        condition: service_healthy
    healthcheck:
      test:
        - CMD
        - bash
        - -c
        - exec 3<>/dev/tcp/127.0.0.1/8081 && printf 'GET /subjects HTTP/1.0\r\n\r\n' >&3 && grep -q ' 200 ' <&3
      interval: 5s
      start_period: 120s
    restart: unless-stopped

  features:
    <<: *affect
    command: [run, features, --metrics-port, "9464", --metrics-host, 0.0.0.0]
    healthcheck: *ready

  classify:
    <<: *affect
    command: [run, classify, --metrics-port, "9464", --metrics-host, 0.0.0.0]
    healthcheck: *ready

  store:
    <<: *affect
    command: [run, store, --archive, /archive, --metrics-port, "9464", --metrics-host, 0.0.0.0]
    volumes: ["archive:/archive"]
    healthcheck: *ready

  # In its container it is not on loopback, so it wants a token: `docker compose logs web` has the address.
  web:
    <<: *affect
    command: [run, web, --archive, /archive, --web-host, 0.0.0.0, --web-port, "8080"]
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["archive:/archive"]

  monitor:
    <<: *affect
    command: [run, monitor, --metrics-port, "9464", --metrics-host, 0.0.0.0]
    healthcheck: *ready

  # Runs once. A model of simulated signal is applied to simulated sessions only.
  model:
    <<: *affect
    entrypoint: [sh, -c]
    command:
      - affect train simulate --name simulated --out simulated.model && affect models publish simulated.model --activate
    restart: "no"

  headsets:
    <<: *affect
    command: [produce, simulate, --headsets, "8", --fast-baseline]

  prometheus:
    image: prom/prometheus:v3.5.0
    ports: ["127.0.0.1:9090:9090"]
    volumes: ["./ops/monitoring:/etc/prometheus:ro"]
    restart: unless-stopped

volumes:
  kafka:
  archive:
