"""Times FG-HANet at the paper's size beside the same network in PyTorch, on the same cores.

Needs Linux, a JDK and PyTorch. Run: /usr/bin/python3 bench/fghanet.py
"""

import argparse
import json
import math
import os
import statistics
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any

import torch
from torch import Tensor, nn

ROOT = Path(__file__).resolve().parents[1]
JAVA_CLASS = "org.affectstream.core.recipe.fghanet.FgHaNetBenchmark"
SITES, SAMPLES, SPATIAL, TEMPORAL, TAPS, CLASSES = 62, 200, 41, 38, 41, 3
BATCH, WINDOWS, WARM_UP_STEPS = 32, 256, 3


class Branch(nn.Module):
    """The layers as one would write them from the paper, in single precision."""

    def __init__(self) -> None:
        super().__init__()
        self.spatial = nn.Conv1d(SITES, SPATIAL, 1, bias=False)
        self.temporal = nn.Conv2d(1, TEMPORAL, (1, TAPS), bias=False)
        self.norm = nn.BatchNorm2d(TEMPORAL)

    def forward(self, x: Tensor) -> Tensor:
        y: Tensor = self.norm(self.temporal(self.spatial(x).unsqueeze(1)))
        return y.square().mean(dim=3).flatten(1)


class Network(nn.Module):
    """Stage 1 has one branch; stage 3 has both, with their temporal filters frozen."""

    def __init__(self, stage: int) -> None:
        super().__init__()
        self.stage = stage
        self.original, self.mirror = Branch(), Branch()
        self.w = nn.Parameter(torch.zeros(SPATIAL * TEMPORAL))
        self.head = nn.Linear(SPATIAL * TEMPORAL, CLASSES)
        for branch in (self.original, self.mirror):
            branch.temporal.requires_grad_(stage < 3)

    def forward(self, x: Tensor) -> Tensor:
        p = self.original(x)
        scores: Tensor = self.head(p if self.stage < 3 else self.mirror(x.flip(1)) - self.w * p)
        return scores


def pytorch_steps(stage: int, count: int) -> list[float]:
    """Milliseconds for each step: forward, backward and Adam."""
    signal = 40 * torch.rand(WINDOWS, SITES, SAMPLES) - 20
    labels = torch.arange(WINDOWS) % CLASSES
    network = Network(stage)
    adam = torch.optim.Adam([p for p in network.parameters() if p.requires_grad], lr=1e-4)
    milliseconds = []
    for _ in range(WARM_UP_STEPS + count):
        start = time.perf_counter()
        batch = torch.randperm(WINDOWS)[:BATCH]
        adam.zero_grad()
        nn.functional.cross_entropy(network(signal[batch]), labels[batch]).backward()
        adam.step()
        milliseconds.append(1000 * (time.perf_counter() - start))
    return milliseconds[WARM_UP_STEPS:]


def java_tool(name: str) -> str:
    home = os.environ.get("JAVA_HOME")
    return f"{home}/bin/{name}" if home else name


def built_class_path() -> str:
    subprocess.run([str(ROOT / "affect"), "--help"], check=True, stdout=subprocess.DEVNULL)
    return (ROOT / "ops/target/class-path.txt").read_text().strip()


def ours(class_path: str, *args: object, one_core: bool = False) -> tuple[Any, float]:
    """Runs a part of the Java side in a JVM of its own: its result and peak resident megabytes."""
    pin = ["taskset", "-c", str(min(os.sched_getaffinity(0)))] if one_core else []
    command = [*pin, java_tool("java"), "-XX:+UseSerialGC", "-cp", class_path, JAVA_CLASS]
    with subprocess.Popen([*command, *map(str, args)], stdout=subprocess.PIPE) as process:
        assert process.stdout is not None
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise SystemExit(f"the Java side failed in '{args[0]}'")
    return json.loads(output), usage.ru_maxrss * 1024 / 1e6


def measure(class_path: str, steps: int) -> None:
    cores = len(os.sched_getaffinity(0))
    torch.set_num_threads(cores)
    print(f"{SITES} sites, {SPATIAL} by {TEMPORAL} filters, batch {BATCH}, {cores} cores, "
          f"PyTorch {torch.__version__}")
    # First, because a child's peak includes the size of this process when it was started.
    _, megabytes = ours(class_path, "train")
    print(f"training on 3,400 windows: {megabytes:.0f} MB resident at the peak")
    for stage, name in ((1, "stage 1 or 2"), (3, "stage 3")):
        java = statistics.median(ours(class_path, "step", stage, steps)[0])
        python = statistics.median(pytorch_steps(stage, steps))
        print(f"a step of {name}, median of {steps}: {java:.1f} ms, PyTorch {python:.1f} ms, "
              f"{python / java:.1f} times as fast")
    times = sorted(ours(class_path, "classify", one_core=True)[0])
    print(f"a window classified on one core: median {statistics.median(times):.2f} ms, "
          f"p99 {times[math.ceil(0.99 * len(times)) - 1]:.2f} ms")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--steps", type=int, default=30, help="timed steps on each side")
    parser.add_argument("--class-path", help="of core and its libraries (default: build them)")
    options = parser.parse_args()
    class_path = options.class_path or built_class_path()
    source = ROOT / "core/src/test/java" / f"{JAVA_CLASS.replace('.', '/')}.java"
    with tempfile.TemporaryDirectory() as classes:
        flags = ["-proc:none", "-cp", class_path, "-d", classes]
        subprocess.run([java_tool("javac"), *flags, str(source)], check=True)
        measure(f"{classes}:{class_path}", options.steps)


if __name__ == "__main__":
    main()
