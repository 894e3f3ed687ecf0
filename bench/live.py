"""Runs `bench live` here and in another checkout, such as the last release, in turn."""
import argparse
import json
import multiprocessing
import subprocess
from pathlib import Path
from statistics import median

ROOT = Path(__file__).parents[1]
FIGURES = ("p50Ms", "p99Ms", "lost", "cores", "memoryMb")


def spin() -> None:
    while True:
        pass


def run(checkout: Path, flags: list[str], busy: int) -> dict[str, float]:
    """Release 0.1.0 has no --busy, so the other checkout competes with processes instead."""
    own = checkout == ROOT
    others = [multiprocessing.Process(target=spin, daemon=True) for _ in range(0 if own else busy)]
    for process in others:
        process.start()
    command = [str(checkout / "affect"), "bench", "live", "--json", *flags]
    try:
        output = subprocess.run(command + (["--busy", str(busy)] if own else []),
                                check=True, stdout=subprocess.PIPE, text=True).stdout
    finally:
        for process in others:
            process.terminate()
    print("here " if own else "other", output, end="", flush=True)
    return json.loads(output)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, epilog="Other flags go to both runs.")
    parser.add_argument("other", type=Path, help="the other checkout")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--busy", type=int, default=0)
    given, flags = parser.parse_known_args()
    rounds = [
        [run(checkout, flags, given.busy) for checkout in (ROOT, given.other.resolve())]
        for _ in range(given.rounds)
    ]
    for name in FIGURES:
        ours, theirs = ([each[side][name] for each in rounds] for side in (0, 1))
        ratio = f": {median(ours) / median(theirs):.2f} of it" if median(theirs) else ""
        print(f"{name:9} {median(ours):g} ({min(ours):g} to {max(ours):g}) against "
              f"{median(theirs):g} ({min(theirs):g} to {max(theirs):g}){ratio}")


if __name__ == "__main__":
    main()
