# A stack to try admatch on: docker compose -f docker/compose.yaml up --build
# Flink's UI is on http://localhost:8081 and Kafka on localhost:9092. Stopped and started again, the
# job resumes from its last checkpoint. `docker compose down --volumes` deletes the topics and the state.
x-flink: &flink
  image: admatch:0.1.0
  volumes:
    - flink-data:/flink-data
  environment:
    FLINK_PROPERTIES: |
      jobmanager.rpc.address: jobmanager
      taskmanager.numberOfTaskSlots: 2
      parallelism.default: 2
      execution.checkpointing.dir: file:///flink-data/checkpoints
      execution.checkpointing.savepoint-dir: file:///flink-data/savepoints
      high-availability.type: zookeeper
      high-availability.zookeeper.quorum: zookeeper:2181
      high-availability.zookeeper.client.session-timeout: 10 s
      high-availability.storageDir: file:///flink-data/ha
      web.submit.enable: false

services:
  kafka:
    image: apache/kafka:4.2.0
    ports:
      - 127.0.0.1:9092:9092
    volumes:
      - kafka-data:/var/lib/kafka/data
    environment:
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: STACK://:19092,HOST://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: STACK://kafka:19092,HOST://localhost:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: STACK:PLAINTEXT,HOST:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: STACK
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
    healthcheck:
      test: /opt/kafka/bin/kafka-topics.sh --bootstrap-server localhost:9092 --list
      interval: 5s
      timeout: 15s
      retries: 24

  topics:
    image: apache/kafka:4.2.0
    depends_on:
      kafka:
        condition: service_healthy
    volumes:
      - ../deploy/create-topics.sh:/create-topics.sh:ro
    environment:
      KAFKA_TOPICS: /opt/kafka/bin/kafka-topics.sh
      PARTITIONS: 4
      REPLICAS: 1
    command: [sh, /create-topics.sh, --bootstrap-server, "kafka:19092"]

  # Remembers the last checkpoint for a JobManager that starts again.
  zookeeper:
    image: zookeeper:3.9
    volumes:
      - zookeeper-data:/data
      - zookeeper-log:/datalog

  jobmanager:
    <<: *flink
    build:
      context: ..
      dockerfile: docker/Dockerfile
    depends_on:
      topics:
        condition: service_completed_successfully
      zookeeper:
        condition: service_started
    ports:
      - 127.0.0.1:8081:8081
    command:
      - standalone-job
      - --job-classname
      - io.admatch.job.ClusterMain
      - --bootstrap-servers=kafka:19092
      # Flink would take --config for its own option if it were the job's first argument.
      - --config=/opt/admatch/publisher.properties

  taskmanager:
    <<: *flink
    depends_on:
      - jobmanager
    command: [taskmanager]

  traffic:
    image: admatch:0.1.0
    depends_on:
      - jobmanager
    volumes:
      - flink-data:/flink-data
    # The demo leaves its generated orders, impressions and beacons behind as files. They are published
    # only at the stack's first start, since an impression that is published twice is billed twice.
    entrypoint:
      - sh
      - -c
      - >
        [ ! -e /flink-data/traffic-was-fed ] || exit 0;
        /opt/admatch/admatch demo --exchange --out /tmp/demo --overwrite &&
        touch /flink-data/traffic-was-fed &&
        exec /opt/admatch/admatch feed "$$@"
      - sh
    command:
      - --bootstrap-servers=kafka:19092
      - --config=/opt/admatch/publisher.properties
      - --advertisers=/tmp/demo/advertisers.csv
      - --impressions=/tmp/demo/impressions.csv
      - --beacons=/tmp/demo/beacons.csv
      - --rate=200

volumes:
  flink-data:
  kafka-data:
  zookeeper-data:
  zookeeper-log:
