"""Windows a second on one core: affectstream, SciPy window by window, and batched NumPy.

All three go from the samples of an 8 x 1024 window at 512 Hz to the probabilities of fbcsp with
discriminant analysis. The baselines' weights are random, which does not change their cost, and
they leave out the quality checks that affectstream also makes.
"""
import json
import os
import subprocess
import time
from pathlib import Path
from statistics import median
from typing import Callable

for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
    os.environ[variable] = "1"

import numpy as np  # noqa: E402 (the thread counts must be set first)
from scipy import fft, signal, special  # noqa: E402

RATE, SITES, SAMPLES, BATCH, ROUNDS = 512, 8, 1024, 64, 5
RANDOM = np.random.default_rng(1)
WINDOWS = RANDOM.normal(size=(BATCH, SITES, SAMPLES))
BANK = [
    signal.cheby2(4, 30, [max(low - 1, 0.25), low + 5], "bandpass", fs=RATE, output="sos")
    for low in np.arange(0.5, 48.5, 4)
]
FILTERS = RANDOM.normal(size=(len(BANK), SITES, SITES))
WEIGHTS = RANDOM.normal(size=(len(BANK) * SITES, 2))

BINS = 2 * 54  # up to 54 Hz, where the last band has died away
TAPER = signal.get_window(("tukey", 0.25), SAMPLES)
TREND = np.linalg.qr(np.vander(np.arange(SAMPLES), 2).astype(float))[0]
HZ = np.arange(BINS) * RATE / SAMPLES
GAINS = np.array([abs(signal.sosfreqz(sos, HZ, fs=RATE)[1]) ** 4 for sos in BANK])


def classify(covariances: np.ndarray) -> np.ndarray:
    """From shape [..., bands, sites, sites] to probabilities of shape [..., classes]."""
    variances = ((FILTERS @ covariances) * FILTERS).sum(axis=-1)
    features = np.log(variances).reshape(*covariances.shape[:-3], -1)
    return special.softmax(features @ WEIGHTS, axis=-1)


def scipy_window() -> int:
    window = signal.detrend(WINDOWS[0])
    bands = np.array([signal.sosfiltfilt(sos, window) for sos in BANK])
    classify(bands @ bands.transpose(0, 2, 1) / SAMPLES)
    return 1


def numpy_batch() -> int:
    rows = WINDOWS.reshape(-1, SAMPLES)
    spectra = fft.rfft((rows - rows @ TREND @ TREND.T) * TAPER)[:, :BINS].reshape(BATCH, SITES, -1)
    parts = np.stack([spectra.real, spectra.imag], axis=-1).transpose(0, 2, 1, 3)
    cross = parts @ parts.transpose(0, 1, 3, 2)
    covariances = GAINS @ cross.reshape(BATCH, BINS, -1)
    classify(covariances.reshape(BATCH, len(BANK), SITES, SITES))
    return BATCH


def windows_per_second(step: Callable[[], int], seconds: float = 3) -> float:
    step()
    windows, started = 0, time.perf_counter()
    while time.perf_counter() - started < seconds:
        windows += step()
    return windows / (time.perf_counter() - started)


def ours() -> float:
    command = [str(Path(__file__).parents[1] / "affect"), "bench", "compute", "--json"]
    output = subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout
    return json.loads(output)["windowsPerSecond"]


def main() -> None:
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    rounds = [
        (ours(), windows_per_second(scipy_window), windows_per_second(numpy_batch))
        for _ in range(ROUNDS)
    ]
    for column, name in enumerate(["affectstream", "SciPy sosfiltfilt", "NumPy, batched"]):
        speed = median(each[column] for each in rounds)
        ratios = [each[0] / each[column] for each in rounds]
        print(f"{name:18} {speed:8.0f} windows/s   affectstream is {median(ratios):.1f} times "
              f"as fast ({min(ratios):.1f} to {max(ratios):.1f})")


if __name__ == "__main__":
    main()
