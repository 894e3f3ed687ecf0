"""The baseline of EdfBenchmark: prints MNE's best CPU seconds to read a file, and its sum in uV.

Usage: edf.py FILE ROUNDS
"""
import sys
import time

import mne


def read(path: str) -> tuple[float, float]:
    before = time.process_time()
    volts = mne.io.read_raw_edf(path, verbose="error").get_data()
    return time.process_time() - before, float(volts.sum()) * 1e6


if __name__ == "__main__":
    print(*min(read(sys.argv[1]) for _ in range(int(sys.argv[2]))))
