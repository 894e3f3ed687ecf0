"""Writes reference/recipes.json: what SciPy and PyWavelets give on a small synthetic signal."""

import json
from pathlib import Path
from typing import Any

import numpy as np
import pywt
from scipy import linalg, signal, stats

RATE = 128
BANDS = [(0.5, 4.5), (4.5, 8.5), (8.5, 12.5)]
OUTPUT = Path(__file__).parent.parent / "resources" / "reference" / "recipes.json"


def chebyshev(low: float, high: float, rate: float, order: int = 4) -> np.ndarray:
    stops = [max(low - 1, 0.25), high + 1]
    return signal.cheby2(order, 30, stops, "bandpass", fs=rate, output="sos")


def butterworth(low: float, high: float, rate: float) -> np.ndarray:
    return signal.butter(4, [low, high], "bandpass", fs=rate, output="sos")


def gain(sos: np.ndarray, hz: np.ndarray, rate: float) -> np.ndarray:
    """The squared magnitude, which is the amplitude gain forward and backward."""
    return np.abs(signal.sosfreqz(sos, hz, fs=rate)[1]) ** 2


def responses() -> list[dict[str, Any]]:
    cases = []
    for low, high, rate, order in [
        (0.5, 4.5, 512, 4), (8.5, 12.5, 500, 4), (44.5, 48.5, 128, 4), (40, 50, 250, 7),
        (0.5, 48.5, 160, 14),
    ]:
        hz = np.linspace(max(0.05, low - 3), high + 3, 21)
        cases.append({
            "low": low, "high": high, "rate": rate, "hz": hz,
            "chebyshev": gain(chebyshev(low, high, rate, order), hz, rate),
            "butterworth": gain(butterworth(low, high, rate), hz, rate),
        })
    return cases


def covariances(window: np.ndarray) -> np.ndarray:
    """Shape [bands][channels][channels], shrunk, from a window of shape [channels][samples]."""
    count, length = window.shape
    hz, cross = signal.csd(
        1.0 * window[:, None], 1.0 * window[None, :], RATE, ("tukey", 0.25), length,
        detrend="linear")
    matrices = []
    for low, high in BANDS:
        weight = gain(chebyshev(low, high, RATE), hz, RATE) ** 2
        weight[(hz <= max(low - 1, 0.25)) | (hz >= high + 1)] = 0
        matrix = cross.real @ weight * hz[1]
        matrices.append(0.999 * matrix + 0.001 * np.trace(matrix) / count * np.eye(count))
    return np.array(matrices)


def csp_features(matrices: np.ndarray) -> np.ndarray:
    """Of the first window. Even windows are one class, odd ones the other."""
    unit = matrices / np.trace(matrices, axis1=2, axis2=3)[..., None, None]
    features = []
    for own, rest, first in zip(unit[0::2].mean(0), unit[1::2].mean(0), matrices[0]):
        filters = linalg.eigh(own, own + rest)[1][:, ::-1]
        features.append(np.log(np.diag(filters.T @ first @ filters)))
    return np.concatenate(features)


def asp_differences(windows: np.ndarray) -> np.ndarray:
    """Each pair's feature in the first window less that in the second, which no scaling moves."""
    halves = [np.array([covariances(w[side]) for w in windows]) for side in ([0, 1], [2, 3])]
    features = []
    for band in range(len(BANDS)):
        left, right = (half[:, band] for half in halves)
        gains1, w1 = linalg.eigh(left[0::2].mean(0), left[1::2].mean(0))
        gains2, w2 = linalg.eigh(right[1::2].mean(0), right[0::2].mean(0))
        ratios = [np.log(np.diag(w1.T @ left[i] @ w1) / np.diag(w2.T @ right[i] @ w2))
                  for i in (0, 1)]
        features.append((ratios[0] - ratios[1])[np.argsort(-np.abs(np.log(gains1 * gains2)))])
    return np.concatenate(features)


def tangent_features(matrices: np.ndarray) -> np.ndarray:
    """Of the first window, with the others as its baseline."""
    features = []
    for band in matrices.swapaxes(0, 1):
        mean = linalg.expm(np.mean([linalg.logm(matrix) for matrix in band[1:]], axis=0))
        whitener = linalg.inv(linalg.sqrtm(mean))
        features.append(linalg.logm(whitener @ band[0] @ whitener)[np.triu_indices(len(mean))])
    return np.concatenate(features)


def wavelet_energies(samples: np.ndarray) -> np.ndarray:
    return np.array([np.sum(c ** 2) for c in pywt.wavedec(samples, "db2", "symmetric", 6)[::-1]])


def wavelet_ratios(window: np.ndarray) -> np.ndarray:
    """The paper's steps in the time domain, on a window of 4 s."""
    resampled = signal.resample_poly(signal.detrend(window), 200, RATE, axis=1)
    filtered = signal.sosfiltfilt(
        butterworth(0.5, 50, 200), resampled, padtype="even", padlen=resampled.shape[1] - 1)
    energies = np.array([wavelet_energies(channel) for channel in filtered])
    shares = (energies / energies.sum(1, keepdims=True))[:, 5:0:-1].T
    return np.log(shares[:, :2] / shares[:, 2:]).ravel()


def fisher(rng: np.random.Generator) -> dict[str, Any]:
    rows = rng.normal(size=(24, 4)) @ rng.normal(size=(4, 4))
    rows[1::2] += [1, 0, -2, 0.5]
    rows = rows.round(2)
    data = (rows - rows.mean(0)) / rows.std(0)
    directions = []
    for _ in range(3):
        within = (np.cov(data[0::2].T, bias=True) + np.cov(data[1::2].T, bias=True)) / 2
        direction = linalg.solve(
            0.8 * within + 0.2 * np.eye(4), data[1::2].mean(0) - data[0::2].mean(0))
        direction /= linalg.norm(direction)
        data = data - np.outer(data @ direction, direction)
        directions.append(direction / rows.std(0))
    return {"rows": rows, "directions": directions}


def eigenproblems(rng: np.random.Generator) -> dict[str, Any]:
    a, b = (m @ m.T for m in rng.integers(-9, 10, size=(2, 5, 8)))
    values, vectors = linalg.eigh(a)
    general_values, general_vectors = linalg.eigh(a, b)
    return {
        "a": a, "b": b, "values": values[::-1], "vectors": peak_positive(vectors),
        "generalValues": general_values[::-1], "generalVectors": peak_positive(general_vectors),
        "log": linalg.logm(a), "inverseSqrt": linalg.inv(linalg.sqrtm(a)),
    }


def peak_positive(columns: np.ndarray) -> list[np.ndarray]:
    return [v * np.sign(v[np.abs(v).argmax()]) for v in columns.T[::-1]]


def wilcoxon(rng: np.random.Generator) -> list[dict[str, Any]]:
    cases = []
    for count, shift, digits in [(6, 0.3, 4), (15, 3, 4), (50, 0.3, 5), (51, 0.3, 5), (20, 0.5, 0),
                                 (200, 1.5, 1)]:
        values = rng.normal(shift, 1, count).round(digits)
        result = stats.wilcoxon(values)
        cases.append({"values": values, "statistic": result.statistic, "p": result.pvalue})
    return cases


def main() -> None:
    rng = np.random.default_rng(7)
    sources = signal.lfilter([1], [1, -0.8], rng.normal(size=(4, 4, 2 * RATE)))
    sources[1::2, 0] *= 2
    windows = (5 * (np.eye(4) + 0.4 * rng.normal(size=(4, 4))) @ sources).round().astype(int)
    matrices = np.array([covariances(window) for window in windows])
    long = np.concatenate(windows[[0, 2]], axis=1).astype(float)
    reference = {
        "windows": windows,
        "responses": responses(),
        "covariances": np.concatenate([m[np.triu_indices(4)] for m in matrices[0]]),
        "csp": csp_features(matrices),
        "asp": asp_differences(windows),
        "tangent": tangent_features(matrices),
        "wavelets": [{"length": n, "energies": wavelet_energies(long[0, :n])}
                     for n in (256, 255, 50)],
        "waveletRatios": wavelet_ratios(long),
        "fisher": fisher(rng),
        "eigen": eigenproblems(rng),
        "wilcoxon": wilcoxon(rng),
    }
    OUTPUT.parent.mkdir(parents=True, exist_ok=True)
    lines = [f'"{name}":' + json.dumps(value, separators=(",", ":"), default=np.ndarray.tolist)
             for name, value in reference.items()]
    OUTPUT.write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    main()
