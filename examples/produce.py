"""A headset written from the schema alone: 40 s of a simulated 10 Hz sine of 20 microvolts.

Usage: produce.py KAFKA REGISTRY TOPIC
Needs confluent_kafka and avro, and a pipeline that has created the topic.
"""
import datetime
import io
import json
import math
import random
import struct
import sys
import urllib.request
import uuid

import avro.io
import avro.schema
from confluent_kafka import Producer

HEADSET = "python-1"
SITES = ["Fp1", "Fp2", "Fz", "Cz", "C3", "C4", "O1", "O2"]
RATE = 128
LENGTH = 32
CHUNKS = 40 * RATE // LENGTH


def microvolts(sample: int) -> float:
    return 20 * math.sin(2 * math.pi * 10 * sample / RATE) + random.gauss(0, 1)


def chunk(session: str, start: datetime.datetime, number: int) -> dict[str, object]:
    first = number * LENGTH
    return {
        "headset": HEADSET,
        "session": session,
        "participant": "nobody",
        "simulated": True,
        "rate": RATE,
        "mains": 50,
        "channels": [
            {"label": site, "site": site, "scale": 1, "offset": 0, "minimum": None, "maximum": None}
            for site in SITES
        ],
        "firstSample": first,
        "time": start + datetime.timedelta(seconds=first / RATE),
        "length": LENGTH,
        "counts": [],
        "values": [microvolts(first + i) for _ in SITES for i in range(LENGTH)],
        "leadOff": [],
        "last": number == CHUNKS - 1,
    }


def main(kafka: str, registry: str, topic: str) -> None:
    with urllib.request.urlopen(f"{registry}/subjects/{topic}-value/versions/latest") as reply:
        registered = json.load(reply)
    writer = avro.io.DatumWriter(avro.schema.parse(registered["schema"]))
    producer = Producer({
        "bootstrap.servers": kafka,
        "enable.idempotence": True,  # keeps the order through retries
        "max.in.flight.requests.per.connection": 1,  # keeps it on a topic that is still being made
        "partitioner": "murmur2_random",  # places a headset where Java clients do
    })
    session, start = str(uuid.uuid4()), datetime.datetime.now(datetime.timezone.utc)
    for number in range(CHUNKS):
        value = io.BytesIO()
        value.write(struct.pack(">bI", 0, registered["id"]))
        writer.write(chunk(session, start, number), avro.io.BinaryEncoder(value))
        producer.produce(topic, key=HEADSET, value=value.getvalue())
    if producer.flush(60):
        sys.exit("the broker did not take every chunk")


if __name__ == "__main__":
    main(*sys.argv[1:])
