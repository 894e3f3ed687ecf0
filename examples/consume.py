"""Prints a topic's committed events as JSON, one a line, and exits at the topic's end.

Usage: consume.py KAFKA REGISTRY TOPIC
Needs confluent_kafka and avro.
"""
import functools
import io
import json
import struct
import sys
import urllib.request
import uuid

import avro.io
import avro.schema
from confluent_kafka import Consumer, KafkaError, KafkaException


@functools.lru_cache(maxsize=None)
def reader(registry: str, schema_id: int) -> avro.io.DatumReader:
    with urllib.request.urlopen(f"{registry}/schemas/ids/{schema_id}") as reply:
        return avro.io.DatumReader(avro.schema.parse(json.load(reply)["schema"]))


def decode(registry: str, value: bytes) -> object:
    """A value is a zero byte, the id of its schema in four bytes, and the Avro body."""
    _, schema_id = struct.unpack(">bI", value[:5])
    return reader(registry, schema_id).read(avro.io.BinaryDecoder(io.BytesIO(value[5:])))


def main(kafka: str, registry: str, topic: str) -> None:
    consumer = Consumer({
        "bootstrap.servers": kafka,
        "group.id": f"example-{uuid.uuid4()}",
        "isolation.level": "read_committed",
        "auto.offset.reset": "earliest",
        "enable.partition.eof": True,
        "fetch.wait.max.ms": 50,
    })
    unfinished = set(consumer.list_topics(topic, timeout=30).topics[topic].partitions)
    consumer.subscribe([topic])
    while unfinished:  # "while True" follows the topic live
        message = consumer.poll(1.0)
        if message is None:
            continue
        if not message.error():
            print(json.dumps(decode(registry, message.value()), default=str))
        elif message.error().code() == KafkaError._PARTITION_EOF:
            unfinished.discard(message.partition())
        else:
            raise KafkaException(message.error())
    consumer.close()


if __name__ == "__main__":
    main(*sys.argv[1:])
