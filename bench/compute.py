"""Windows a second on one core: affectstream, the same work in batched NumPy, and SciPy.

affectstream and NumPy both go from the counts of 8 channels over 2 s to band energies, quality,
screening and the probabilities of fbcsp with discriminant analysis. NumPy's weights and limits are
random, which does not change their cost, and it builds no events. SciPy only filters and
classifies, by another algorithm, as a script usually would.

NumPy is timed twice. By default glibc hands its large temporary arrays back to the system, and most
of its time can go on page faults. So it also runs with glibc told to keep that memory.
"""
import json
import os
import subprocess
import sys
import time
from pathlib import Path
from statistics import median
from typing import Callable

for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
    os.environ[variable] = "1"

import numpy as np  # noqa: E402 (the thread counts must be set first)
from scipy import fft, signal, special  # noqa: E402

RATES, SITES, BATCH, ROUNDS = (512, 500), 8, 64, 5
RANDOM = np.random.default_rng(1)
KEEP_MEMORY = {"MALLOC_MMAP_THRESHOLD_": str(2**25), "MALLOC_TRIM_THRESHOLD_": str(2**30)}
NAMES = ["affectstream", "NumPy, batched", "NumPy, memory kept", "SciPy sosfiltfilt"]

# In Hz: the five classic bands, then those of the quality checks, then those of the screening.
CLASSIC = [(0.5, 4), (4, 8), (8, 13), (13, 30), (30, 48.5)]
ARTIFACTS = [(0.5, 5), (30, 45), (59, 61.5), (55, 57), (44, 56)]
SCREENED = [(2, 13), (8, 40), (25, 40)]
SHARED = (4, 40)


class Baselines:
    def __init__(self, rate: int) -> None:
        samples = 2 * rate
        self.counts = RANDOM.integers(-400, 400, size=(BATCH, SITES, samples), dtype=np.int32)
        self.bank = [
            signal.cheby2(4, 30, [max(low - 1, 0.25), low + 5], "bandpass", fs=rate, output="sos")
            for low in np.arange(0.5, 48.5, 4)
        ]
        self.filters = RANDOM.normal(size=(len(self.bank), SITES, SITES))
        self.weights = RANDOM.normal(size=(len(self.bank) * SITES, 2))
        self.taper = signal.get_window(("tukey", 0.25), samples)
        seconds = np.arange(samples) / rate
        hum = 2 * np.pi * 50 * seconds
        self.unwanted = np.linalg.qr(np.c_[np.vander(seconds, 2), np.cos(hum), np.sin(hum)])[0]
        hertz = np.arange(0, 62, 0.5)
        self.bands = np.array(
            [(low <= hertz) & (hertz < high) for low, high in CLASSIC + ARTIFACTS + SCREENED], float
        ).T
        hertz = hertz[hertz < 54]  # where the last filter has died away
        self.gains = np.array(
            [abs(signal.sosfreqz(sos, hertz, fs=rate)[1]) ** 4 for sos in self.bank]
            + [(SHARED[0] <= hertz) & (hertz < SHARED[1])]
        )

    def classify(self, covariances: np.ndarray) -> np.ndarray:
        """From shape [..., bands, sites, sites] to probabilities of shape [..., classes]."""
        variances = ((self.filters @ covariances) * self.filters).sum(axis=-1)
        features = np.log(variances).reshape(*covariances.shape[:-3], -1)
        return special.softmax(features @ self.weights, axis=-1)

    def scipy_window(self) -> int:
        window = signal.detrend(0.05 * self.counts[0])
        bands = np.array([signal.sosfiltfilt(sos, window) for sos in self.bank])
        self.classify(bands @ bands.transpose(0, 2, 1) / window.shape[1])
        return 1

    def numpy_batch(self) -> int:
        rows = 0.05 * self.counts.reshape(BATCH * SITES, -1)
        cleaned = (rows - rows @ self.unwanted @ self.unwanted.T) * self.taper
        spectra = fft.rfft(cleaned)[:, :len(self.bands)].reshape(BATCH, SITES, -1)
        powers = (spectra.real**2 + spectra.imag**2) @ self.bands
        classic, artifacts, screened = np.split(powers, [5, 10], axis=-1)
        band_energies(classic)
        quality(rows, artifacts)
        bins = self.gains.shape[1]
        low = spectra[..., :bins]
        parts = np.stack([low.real, low.imag], axis=-1).transpose(0, 2, 1, 3)
        cross = (parts @ parts.transpose(0, 1, 3, 2)).reshape(BATCH, bins, -1)
        covariances = (self.gains @ cross).reshape(BATCH, -1, SITES, SITES)
        screen(screened, covariances[:, -1])
        self.classify(covariances[:, :-1])
        return BATCH


def band_energies(powers: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Entropy and asymmetry, from shape [windows, sites, bands]."""
    logs = np.log(powers)
    return 0.5 * (logs + np.log(2 * np.pi * np.e)), logs[:, 0:6:2] - logs[:, 1:6:2]


def quality(rows: np.ndarray, powers: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Stuck channels and artifacts. Like affectstream, it looks only every 20 ms and 0.5 s."""
    railed = (np.abs(rows[:, ::11]) >= 1e5).any(axis=-1)
    still = (rows[:, 1::256] == rows[:, :-1:256]).any(axis=-1)
    return railed | still, powers > 50


def screen(powers: np.ndarray, shared: np.ndarray) -> np.ndarray:
    """Which windows pass, from shapes [windows, sites, 3] and [windows, sites, sites]."""
    ordered = np.sort(np.log(powers), axis=1)
    own = np.diagonal(shared, axis1=1, axis2=2)
    distances = 1 - 2 * shared / (own[:, :, None] + own[:, None, :]) + 9 * np.eye(SITES)
    nearest = np.log(np.sort(distances.min(axis=-1), axis=-1))
    return (np.c_[ordered[:, 3], ordered[:, -1] - ordered[:, 0], nearest] < 9).all(axis=-1)


def windows_per_second(step: Callable[[], int], seconds: float) -> float:
    step()
    windows, started = 0, time.perf_counter()
    while time.perf_counter() - started < seconds:
        windows += step()
    return windows / (time.perf_counter() - started)


def ours(rate: int) -> float:
    affect = str(Path(__file__).parents[1] / "affect")
    command = [affect, "bench", "compute", "--rate", str(rate), "--seconds", "3", "--json"]
    output = subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout
    return json.loads(output)["windowsPerSecond"]


def numpy_with_memory_kept(rate: int) -> float:
    """In a process of its own, since glibc reads the settings only at the start."""
    command = [sys.executable, __file__, "--numpy-alone", str(rate)]
    environment = os.environ | KEEP_MEMORY
    return float(subprocess.check_output(command, env=environment))


def compare() -> None:
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    for rate in RATES:
        others = Baselines(rate)
        rounds = [
            (ours(rate), windows_per_second(others.numpy_batch, 3), numpy_with_memory_kept(rate),
             windows_per_second(others.scipy_window, 1))
            for _ in range(ROUNDS)
        ]
        for column, name in enumerate(NAMES):
            speeds = [each[column] for each in rounds]
            ratios = [each[0] / each[column] for each in rounds]
            print(f"{rate} Hz  {name:18} {median(speeds):6.0f} windows/s ({min(speeds):.0f} to "
                  f"{max(speeds):.0f})   affectstream is {median(ratios):.1f} times as fast "
                  f"({min(ratios):.1f} to {max(ratios):.1f})")


if __name__ == "__main__":
    if sys.argv[1:2] == ["--numpy-alone"]:
        print(windows_per_second(Baselines(int(sys.argv[2])).numpy_batch, 3))
    else:
        compare()
