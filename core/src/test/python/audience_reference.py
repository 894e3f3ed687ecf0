"""Writes reference/audience.json: NumPy's and SciPy's statistics of a made-up audience."""
import itertools
import json
from pathlib import Path
from typing import Any

import numpy as np
from scipy import linalg, stats

PEOPLE, CHANNELS, STRETCHES, SAMPLES = 4, 3, 6, 96
FITTED = 3


def scenes(random: Any) -> dict[str, Any]:
    """Seven people and three scenes, with an effect in the last, which one person missed."""
    values = np.round(random.normal(size=(7, 1)) + 0.3 * random.normal(size=(7, 3)) + [0, 0, 1], 3)
    seen = [values[:, 0], values[:, 1], values[:6, 2]]
    differences = []
    for later, earlier in [(1, 0), (2, 0), (2, 1)]:
        both = len(seen[later])
        change = seen[later] - seen[earlier][:both]
        low, high = stats.t.interval(1 - 0.05 / 3, both - 1, change.mean(), stats.sem(change))
        p = min(1, 3 * stats.ttest_rel(seen[later], seen[earlier][:both]).pvalue)
        differences.append([change.mean(), low, high, p])
    return {
        "values": [scene.tolist() for scene in seen],
        "intervals": [
            [s.mean(), *stats.t.interval(0.95, len(s) - 1, s.mean(), stats.sem(s))] for s in seen],
        "differences": differences,
    }


def bands(random: Any) -> dict[str, Any]:
    """Windows of Fp1 Fp2 F3 F4 O1 O2: six at rest, then two. In the last, F3 is off."""
    power = np.round(random.lognormal(2, 1, size=(8, 5, 6)), 2)
    change = np.log(power[6:]) - np.log(power[:6]).mean(axis=0)
    change[1, :, 2] = np.nan
    return {
        "power": power.tolist(),
        "decibels": (10 / np.log(10) * np.nanmean(change, axis=2)).tolist(),
        "asymmetry": np.nanmean(change[:, 2, [0, 2]] - change[:, 2, [1, 3]], axis=1).tolist(),
    }


def correlation(components: Any, people: Any) -> float:
    """The mean over pairs and stretches. The first person lacks the last stretch."""
    return float(np.mean([
        np.mean([np.corrcoef(components[a, s], components[b, s])[0, 1]
                 for s in range(components.shape[1] - (a == 0))])
        for a, b in itertools.combinations(people, 2)]))


def synchrony(random: Any) -> dict[str, Any]:
    shared = random.normal(size=(STRETCHES, 1, SAMPLES)) * np.array([[0.6], [-0.4], [0.1]])
    signal = np.round(10 * (random.normal(size=(PEOPLE, STRETCHES, CHANNELS, SAMPLES)) + shared))
    fitted = signal[:, :FITTED] - signal[:, :FITTED].mean(axis=3, keepdims=True)
    fitted /= np.linalg.norm(fitted, axis=(2, 3), keepdims=True)
    cross = np.einsum("asct,bsdt->abcd", fitted, fitted)
    within = sum(cross[a, a] for a in range(PEOPLE))
    between = sum(cross[a, b] for a, b in itertools.permutations(range(PEOPLE), 2))
    shrunk = 0.9 * within + 0.1 * np.trace(within) / CHANNELS * np.eye(CHANNELS)
    weights = linalg.eigh(between, shrunk)[1][:, -1]
    weights *= np.sign(weights[np.argmax(np.abs(weights))]) / np.linalg.norm(weights)
    components = np.einsum("c,psct->pst", weights, signal[:, FITTED:])
    everyone = range(PEOPLE)
    mean = correlation(components, everyone)
    shifts = random.integers(SAMPLES, size=(PEOPLE, 10))
    return {
        "signal": signal.astype(int).tolist(),
        "weights": weights.tolist(),
        "mean": mean,
        "byPerson": [
            PEOPLE * mean - (PEOPLE - 1) * correlation(components, np.delete(everyone, out))
            for out in everyone],
        "shifts": shifts.tolist(),
        "shifted": [
            correlation(np.array([np.roll(components[p], by[p], 1) for p in everyone]), everyone)
            for by in shifts.T],
    }


def main() -> None:
    random = np.random.default_rng(1)
    reference = {"scenes": scenes(random), "bands": bands(random), "synchrony": synchrony(random)}
    target = Path(__file__).parents[1] / "resources" / "reference" / "audience.json"
    target.write_text(json.dumps(reference, separators=(",", ":")) + "\n")


if __name__ == "__main__":
    main()
