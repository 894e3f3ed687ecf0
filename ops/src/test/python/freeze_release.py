"""Makes the files that the tests in the package `released` hold every later release to.

Usage: freeze_release.py RELEASE FOLDER [PART...]
RELEASE is a built checkout of the release; each part becomes FOLDER/PART.zip.zst. All signal is
simulated. Commands get relative paths, so that no file names this computer's folders.
Needs confluent_kafka, and zstd and faketime on the path.
"""
import math
import os
import random
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

from confluent_kafka import Producer

SITES = ["Fp1", "Fp2", "F3", "F4", "C3", "C4"]
VALENCES = {"happy": 1, "neutral": 0, "sad": -1}
SMALL = "--recipe band-power --recipe-option bank=classic --select anova:6 --classifier "
NETWORK = "--recipe fghanet --spatial-filters 2 --bands 4-20 "
MODELS = {
    **{recipe: "--recipe " + recipe for recipe in [
        "fbcsp", "tangent", "band-power", "pca", "alpha-asymmetry", "frontal-asymmetry",
        "wavelet-asymmetry"]},
    "asp": "--recipe asp --classifier-option smoothing=10",
    "fghanet": NETWORK + "--epochs 5",
    **{name: SMALL + name for name in ["lda", "naive-bayes", "logistic", "knn", "svm"]},
    "mlp": SMALL + "mlp --classifier-option hidden=8",
    "forest": SMALL + "forest --classifier-option trees=10",
    "lda-quadratic": SMALL + "lda --classifier-option form=quadratic",
    "knn-mahalanobis": SMALL + "knn --classifier-option distance=mahalanobis"
                               " --classifier-option weighting=inverse",
    "svm-linear": SMALL + "svm --classifier-option kernel=linear",
    "svm-polynomial": SMALL + "svm --classifier-option kernel=polynomial",
    "ica": SMALL + "lda --clean ica",
    "personal-uncalibrated": "--recipe band-power --recipe-option signals=differences"
                             " --no-calibrate --participant p1 --window 3 --hop 0.5 --select mi:4",
}
TWO_CLASSES = {"two-class-" + name: MODELS[name] for name in ["fbcsp", "asp", "logistic", "svm"]}
DAYS_AGO = 1000
started = []
clock = {}


def start(arguments, **options):
    started.append(subprocess.Popen(
        [RELEASE / "affect", *arguments.split()], cwd=WORK, env=os.environ | clock, text=True,
        **options))
    return started[-1]


def affect(arguments):
    process = start(arguments, stdout=subprocess.PIPE)
    out = process.communicate()[0]
    assert process.returncode == 0, arguments
    return out


def set_clock_back():
    """A data folder is then old from the first day, and older than any tester's clock."""
    library = subprocess.check_output(["faketime", "-m", "now", "printenv", "LD_PRELOAD"])
    clock.update(LD_PRELOAD=library.decode().strip(), FAKETIME=f"-{DAYS_AGO}d", NO_FAKE_STAT="1",
                 FAKETIME_DONT_FAKE_MONOTONIC="1", FAKETIME_FORCE_MONOTONIC_FIX="0")


def wait_until(condition):
    deadline = time.monotonic() + 300
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.002)


def record(name, rate, seconds, valence_at, faults=False):
    """Noise, blinks, and alpha that follows the valence so weakly that models stay unsure."""
    noise = random.Random(name)
    drift = [0.0] * len(SITES)
    lines = [",".join(["time", *SITES, "simulated"])]
    for sample in range(rate * seconds):
        t = sample / rate
        blink = 150 * math.exp(-((t % 4.3 - 2) / 0.08) ** 2)
        drift = [0.8 * before + noise.gauss(0, 5) for before in drift]
        values = [
            drift[c] + blink * [1, 0.9, 0.3, 0.3, 0.1, 0.1][c]
            + (8 + (-1) ** (c + 1) * valence_at(t)) * math.sin(2 * math.pi * 10 * t + c)
            for c in range(len(SITES))]
        if faults:
            values[4] += 70 * math.sin(2 * math.pi * 50 * t) if 40 <= t < 44 else 0
            values[1] = 0 if 55 <= t < 56 else values[1]
        lines.append(",".join([str(t), *(str(round(value)) for value in values), "yes"]))
    (WORK / name).write_text("\n".join(lines) + "\n")


def write_inputs():
    """The fixed signal has another rate than the study, a spell of hum and a flat second."""
    record("signal.csv", 200, 60, lambda t: 0 if t < 32 else math.sin(t / 3), faults=True)
    trials = [(label, 32 + 12 * i) for i, label in enumerate(list(VALENCES) * 2)]
    rows = ["file,participant,label,start,end,valence"]
    for person in ["p1", "p2"]:
        record(person + ".csv", 128, 104,
               lambda t: 0 if t < 32 else VALENCES[trials[int(t - 32) // 12][0]])
        rows.append(f"{person}.csv,{person},baseline,0,32,")
        rows += [f"{person}.csv,{person},{label},{at},{at + 12},{VALENCES[label]}"
                 for label, at in trials]
    save("study.csv", "\n".join(rows) + "\n")
    save("two-classes.csv", "\n".join(row for row in rows if "neutral" not in row) + "\n")
    save("one-fit.csv", "\n".join(rows[:5]) + "\n")


def save(name, text):
    (WORK / name).write_text(text)
    return name


def train(name):
    study = "two-classes.csv" if name in TWO_CLASSES else "study.csv"
    affect(f"train {study} {(MODELS | TWO_CLASSES)[name]} --out {name}.model")
    predicted = affect(f"predict signal.csv --model {name}.model --json")
    return [name + ".model", save(name + ".jsonl", predicted)]


class Up:
    """The release's `up`, with a calibrated model active. Its topics keep events for a century."""

    def __init__(self):
        save("lasting.properties", "affect.retention.hours=876000\naffect.partitions=2\n")
        self.process = start("up --data data --config lasting.properties --kafka-port 0"
                             " --registry-port 0 --web-port 0", stdout=subprocess.PIPE)
        ready = re.match(r"ready: kafka (\S+), registry (\S+),", self.process.stdout.readline())
        self.kafka = ready[1]
        self.flags = f" --kafka {ready[1]} --registry {ready[2]}"
        self.files = train("lda")
        self.run("models publish lda.model --activate")

    def run(self, arguments):
        return affect(arguments + self.flags)

    def tail(self, topic):
        return self.run(f"tail {topic} --json --from-start --idle-exit 1")

    def add_note_and_dead_letter(self):
        self.run("mark --note knock --ago 1")
        producer = Producer({"bootstrap.servers": self.kafka})
        millis = int(1000 * (time.time() - (DAYS_AGO * 86_400 if clock else 0)))
        producer.produce("affect.samples", key="stranger", value=b"not a chunk", timestamp=millis)
        assert producer.flush(60) == 0

    def stop(self, how=signal.SIGTERM):
        self.process.send_signal(how)
        self.process.wait()
        shutil.rmtree(WORK / "data/logs")


def models():
    return ["signal.csv", *(file for name in MODELS | TWO_CLASSES for file in train(name))]


def checkpoint():
    """Training that was killed within a stage, and the model of an unbroken run."""
    flags = NETWORK + "--epochs 60 --no-early-stop"
    affect(f"train one-fit.csv {flags} --out unbroken.model")
    training = start(f"train one-fit.csv {flags} --checkpoint checkpoint --out never.model")
    wait_until(lambda: list(WORK.glob("checkpoint/fghanet-*.json")))
    training.send_signal(signal.SIGSTOP)
    [file] = WORK.glob("checkpoint/fghanet-*.json")
    first_stage = file.stat().st_size
    time.sleep(3)  # The next epoch to end is then due to be saved.
    training.send_signal(signal.SIGCONT)
    wait_until(lambda: file.stat().st_size != first_stage)
    training.kill()
    assert not (WORK / "never.model").exists()
    return ["one-fit.csv", "p1.csv", save("flags.txt", flags), "unbroken.model", file]


def archive():
    """Every topic, two models in turn, and the report and verdict of a retraining."""
    up = Up()
    up.run("produce study.csv --speed max --no-spool")
    up.add_note_and_dead_letter()
    wait_until(lambda: affect("archive list --archive data/archive --json").count("\n") == 2)
    time.sleep(10)
    up.run("retrain --archive data/archive --recipe alpha-asymmetry --promote --force")
    up.run("produce signal.csv --speed max --no-spool")
    time.sleep(5)
    everything = "--archive data/archive --from 1970-01-01T00:00"
    replayed = up.run(f"replay {everything} --verify --json")
    up.stop()
    return ["data/archive", save("replay.json", replayed),
            save("verify.json", affect("archive verify --archive data/archive --json")),
            save("sessions.jsonl", affect("archive list --archive data/archive --json"))]


def upgrade(how):
    """`up` ends while one session is past its baseline and one within it; the rest is spooled."""
    set_clock_back()
    up = Up()
    up.run("produce signal.csv --headset ended --seconds 4 --speed max --no-spool")
    up.add_note_and_dead_letter()
    producers = []
    for headset, seconds in [("calibrating", 12), ("calibrated", 42)]:
        with open(WORK / headset, "w") as seen:
            tail = start(f"tail bands --from-start --headset {headset}" + up.flags, stdout=seen)
        producers.append(start(f"produce signal.csv --headset {headset} --spool spool" + up.flags))
        wait_until(lambda: (WORK / headset).read_text().count("\n") >= seconds)
        producers[-1].send_signal(signal.SIGSTOP)
        tail.terminate()
    time.sleep(2)
    up.stop(how)
    for producer in producers:
        producer.send_signal(signal.SIGCONT)
    time.sleep(65)  # They play to the end.
    for producer in producers:
        producer.terminate()
        producer.wait()
    return ["data", "spool", "lda.jsonl", save("bands.jsonl", affect("features signal.csv --json"))]


def spool():
    """What a producer left when it was killed without a broker, and what the release then sent."""
    up = Up()
    up.process.send_signal(signal.SIGSTOP)
    save("brief.csv", "file,participant,label,start,end\np1.csv,p1,sad,0,2\np1.csv,p1,happy,2,4\n"
                      "p1.csv,p1,sad,4,100\n")
    producer = start("produce brief.csv --spool spool --wait-for-broker" + up.flags)
    wait_until(lambda: any(b"happy" in file.read_bytes() for file in WORK.glob("spool/**/*.spool")))
    producer.kill()
    producer.wait()
    up.process.send_signal(signal.SIGCONT)
    shutil.copytree(WORK / "spool", WORK / "copy")
    up.run("produce --send-spool --spool copy")
    sent = [save(topic + ".jsonl", up.tail(topic)) for topic in ["samples", "markers"]]
    up.stop()
    return ["spool", *sent]


def examples():
    """With a model of sites that the example's headset has."""
    affect(f"train study.csv {MODELS['logistic']} --sites Fp1,Fp2,C3,C4 --out example.model")
    copies = [shutil.copy(file, WORK) for file in (RELEASE / "examples").glob("*.*")]
    return ["example.model", *copies]


def pack(names, target):
    """Compressing the files as one finds what they repeat of each other."""
    with zipfile.ZipFile(target, "w") as packed:
        for name in names:
            for file in [WORK / name, *sorted((WORK / name).rglob("*"))]:
                assert file.is_dir() or str(WORK).encode() not in file.read_bytes(), file
                packed.write(file, file.relative_to(WORK))
    subprocess.run(["zstd", "-19", "--long=26", "--quiet", "--force", "--rm", target], check=True)


PARTS = {
    "models": models, "checkpoint": checkpoint, "archive": archive, "spool": spool,
    "stopped": lambda: upgrade(signal.SIGTERM), "killed": lambda: upgrade(signal.SIGKILL),
    "examples": examples,
}

if __name__ == "__main__":
    RELEASE, folder = Path(sys.argv[1]).resolve(), Path(sys.argv[2])
    folder.mkdir(parents=True, exist_ok=True)
    for part in sys.argv[3:] or PARTS:
        with tempfile.TemporaryDirectory() as scratch:
            WORK = Path(scratch)
            try:
                write_inputs()
                pack(PARTS[part](), folder / (part + ".zip"))
            finally:
                clock.clear()
                for process in started:
                    process.kill()
                    process.wait()
