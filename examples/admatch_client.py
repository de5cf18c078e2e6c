"""An ad server's client for admatch, for a job whose topics are in JSON.

It needs the package confluent-kafka. Run as a program, it asks for one ad and reports it as shown:

    python3 admatch_client.py localhost:9092 section=sports
"""

import json
import logging
import sys
import threading
import time
import uuid
from concurrent.futures import Future, TimeoutError
from typing import Any, Optional

from confluent_kafka import Consumer, KafkaError, Message, Producer, TopicPartition

Record = dict[str, Any]


class AdmatchClient:
    """One client serves all of an ad server's threads."""

    def __init__(
        self, servers: str, impressions: str = "impressions", decisions: str = "decisions"
    ) -> None:
        self._impressions = impressions
        self._waiting: dict[tuple[str, str], Future[Record]] = {}
        self._closing = threading.Event()
        self._undelivered = 0
        # Nagle's algorithm would hold a small record back for up to 40 ms.
        connection = {"bootstrap.servers": servers, "socket.nagle.disable": True}
        # This partitioner is Java's, so that all producers put a segment in the same partition.
        self._producer = Producer(
            {**connection, "linger.ms": 0, "partitioner": "murmur2_random",
             "enable.idempotence": True, "on_delivery": self._check_delivery}
        )
        # Decisions are read before their commit, which comes only with the job's next checkpoint.
        # The library requires a group, but this consumer never joins it.
        self._consumer = Consumer(
            {**connection, "isolation.level": "read_uncommitted",
             "group.id": "admatch-client", "enable.auto.commit": False}
        )
        topic = self._consumer.list_topics(decisions, timeout=30).topics[decisions]
        if topic.error:
            raise RuntimeError(f"cannot read the topic {decisions}: {topic.error.str()}")
        partitions = [TopicPartition(decisions, number) for number in topic.partitions]
        for partition in partitions:
            partition.offset = self._consumer.get_watermark_offsets(partition, timeout=30)[1]
        self._consumer.assign(partitions)
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._listener.start()

    def decide(self, impression: Record, deadline_seconds: float) -> Optional[Record]:
        """Returns the impression's ASSIGN or PASS, or None if that misses the deadline."""
        if not self._listener.is_alive():
            raise RuntimeError("the client no longer reads decisions")
        key = (impression["segment"], impression["id"])
        answer = self._waiting[key] = Future()
        try:
            self._publish(impression)
            return answer.result(deadline_seconds)
        except TimeoutError:
            return None
        finally:
            del self._waiting[key]

    def report(self, beacon: str, assignment: Record) -> None:
        """Reports that an assigned ad was SHOWN, or that it got a CLICK."""
        self._publish(
            {"beacon": beacon, "id": assignment["impressionId"], "segment": assignment["segment"],
             "advertiser": assignment["advertiser"]}
        )

    def close(self) -> None:
        self._closing.set()
        self._listener.join()
        self._consumer.close()
        unpublished = self._producer.flush(30) + self._undelivered
        if unpublished:
            raise RuntimeError(f"{unpublished} impressions or beacons were not published")

    def _publish(self, record: Record) -> None:
        value = json.dumps({"timestamp": time.time_ns() // 1_000_000, **record})
        self._producer.produce(self._impressions, value, key=record["segment"])
        self._producer.poll(0)

    def _check_delivery(self, error: Optional[KafkaError], message: Message) -> None:
        if error:
            self._undelivered += 1
            logging.error("could not publish %s: %s", message.value(), error.str())

    def _listen(self) -> None:
        while not self._closing.is_set():
            message = self._consumer.poll(0.1)
            if message is not None and message.error():
                logging.error("could not read a decision: %s", message.error().str())
            elif message is not None:
                decision = json.loads(message.value())
                answer = self._waiting.get((decision["segment"], decision["impressionId"]))
                # After a failure of the job, a decision can come a second time.
                if answer and not answer.done() and decision["type"] != "DISPOSE":
                    answer.set_result(decision)


if __name__ == "__main__":
    client = AdmatchClient(sys.argv[1])
    impression = {"id": str(uuid.uuid4()), "segment": "site", "weight": 0.002,
                  "exchange_cpm": 0.5, "tags": "|".join(sys.argv[2:])}
    # A real ad server waits for a few hundredths of a second.
    decision = client.decide(impression, deadline_seconds=20)
    if decision is None:
        print("No decision came. Is the job running, and is the impression on the topic 'rejected'?")
    elif decision["type"] == "ASSIGN":
        print("Show the ad of", decision["advertiser"])
        client.report("SHOWN", decision)
    else:
        print("Sell the impression on the exchange. The reason is", decision["reason"])
    client.close()
