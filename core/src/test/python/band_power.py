"""Writes reference/band_power.json: SciPy's band powers of seeded noise with a drift."""
import json
from pathlib import Path

import numpy as np
from scipy import signal

BANDS = [(0.5, 4), (4, 8), (8, 13), (13, 30), (30, 48.5)]


def case(rate, length, seed):
    noise = np.random.default_rng(seed).normal(size=length)
    samples = np.round(signal.lfilter([8], [1, -0.9], noise) + 900 + np.arange(length) / 7, 2)
    hz, density = signal.periodogram(samples, rate, window=("tukey", 0.25), detrend="linear")
    bins = density * rate / length
    power = [bins[(hz >= low) & (hz < high)].sum() for low, high in BANDS]
    return {"rate": rate, "microvolts": samples.tolist(), "power": power}


CASES = [case(100, 200, 1), case(100.5, 201, 2), case(64, 128, 3), case(512, 1024, 4)]
TARGET = Path(__file__).parents[1] / "resources/reference/band_power.json"
TARGET.write_text(json.dumps(CASES, separators=(",", ":")) + "\n")
