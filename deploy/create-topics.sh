#!/bin/sh
# Creates admatch's topics. The arguments go to kafka-topics.sh, as in:
#   deploy/create-topics.sh --bootstrap-server kafka:9092 --command-config kafka.properties
set -eu

replicas=${REPLICAS:-3}
days=86400000

create() {
  topic=$1 partitions=$2 setting=$3
  shift 3
  "${KAFKA_TOPICS:-kafka-topics.sh}" "$@" --create --if-not-exists --topic "$topic" \
    --partitions "$partitions" --replication-factor "$replicas" \
    --config "min.insync.replicas=$((replicas > 1 ? replicas - 1 : 1))" --config "$setting"
}

# Adding partitions later moves segments between them, which breaks their order. Start with enough.
create impressions "${PARTITIONS:-24}" "retention.ms=$((7 * days))" "$@"
create advertisers 1 cleanup.policy=compact "$@"
# Never compact the decisions: they are keyed by segment, and each one counts.
create decisions "${PARTITIONS:-24}" "retention.ms=$((45 * days))" "$@"
create metrics "${PARTITIONS:-24}" "retention.ms=$((45 * days))" "$@"
create rejected 1 "retention.ms=$((45 * days))" "$@"
