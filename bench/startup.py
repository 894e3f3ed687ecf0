"""How long inspect, mark and up take, beside another checkout, such as the last release.

    bench/startup.py OTHER_CHECKOUT RECORDING

The two take turns. Each marks through its own pipeline, while a simulated headset streams.
"""
import re
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from typing import Iterator

ROOT = Path(__file__).parents[1]
ROUNDS, RUNS = 4, 3

# The first use of a command has its classes archived in the background.
SETTLE_SECONDS = 15


@contextmanager
def running(*command: object) -> Iterator["subprocess.Popen[str]"]:
    with subprocess.Popen([str(word) for word in command], text=True, stdout=subprocess.PIPE,
                          stderr=subprocess.DEVNULL) as process:
        try:
            yield process
        finally:
            process.send_signal(signal.SIGTERM)


def timed(*command: object) -> float:
    started = time.perf_counter()
    subprocess.run([str(word) for word in command], check=True, capture_output=True)
    return time.perf_counter() - started


def one_round(checkout: Path, recording: str) -> dict[str, list[float]]:
    affect = checkout / "affect"
    seconds = {"inspect": [timed(affect, "inspect", recording) for _ in range(RUNS)]}
    with tempfile.TemporaryDirectory() as data:
        started = time.perf_counter()
        with running(affect, "up", "--data", data, "--kafka-port", 0, "--registry-port", 0,
                     "--web-port", 0) as up:
            assert up.stdout
            ready = re.match(r"ready: kafka (\S+), registry (\S+),", up.stdout.readline())
            seconds["up"] = [time.perf_counter() - started]
            assert ready, f"{affect} up did not start"
            cluster = ["--kafka", ready[1], "--registry", ready[2]]
            with running(affect, "produce", "simulate", "--no-spool", *cluster):
                with running(affect, "tail", "bands", *cluster) as tail:
                    assert tail.stdout and tail.stdout.readline(), "no signal came through"
                seconds["mark"] = [
                    timed(affect, "mark", "--note", "hello", *cluster) for _ in range(RUNS)
                ]
    return seconds


def main(other: Path, recording: str) -> None:
    for checkout in (ROOT, other):
        one_round(checkout, recording)
    time.sleep(SETTLE_SECONDS)
    rounds = [(one_round(ROOT, recording), one_round(other, recording)) for _ in range(ROUNDS)]
    for name in ("inspect", "mark", "up"):
        ours, theirs = ([time for each in rounds for time in each[side][name]] for side in (0, 1))
        print(f"{name:8} {median(ours):.2f} s ({min(ours):.2f} to {max(ours):.2f}) against "
              f"{median(theirs):.2f} s ({min(theirs):.2f} to {max(theirs):.2f}): "
              f"{median(ours) / median(theirs):.2f} of the time")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(Path(sys.argv[1]).resolve(), sys.argv[2])
