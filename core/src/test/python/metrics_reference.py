"""Writes reference/metrics.json: scikit-learn's and SciPy's scores of made-up predictions."""

import json
from pathlib import Path
from typing import Any

import numpy as np
from scipy import stats
from sklearn import metrics
from sklearn.utils.class_weight import compute_sample_weight

CLASSES = 3
PEOPLE = 5


def per_class(truth: Any, probabilities: Any) -> Any:
    """Shape [classes][8], in the order of ClassScores."""
    rows = []
    for label in range(CLASSES):
        actual, said = truth == label, probabilities.argmax(axis=1) == label
        sensitivity = metrics.recall_score(actual, said)
        specificity = metrics.recall_score(~actual, ~said)
        rows.append([
            sensitivity,
            specificity,
            metrics.precision_score(actual, said, zero_division=0),
            metrics.precision_score(~actual, ~said, zero_division=0),
            metrics.f1_score(actual, said, zero_division=0),
            np.sqrt(sensitivity * specificity),
            metrics.roc_auc_score(actual, probabilities[:, label]),
            metrics.average_precision_score(actual, probabilities[:, label]),
        ])
    return np.array(rows)


def honesty(truth: Any, probabilities: Any) -> list[float]:
    """Log loss, Brier score and calibration error, with the classes weighted equally."""
    weights = compute_sample_weight("balanced", truth)
    sure, hits = probabilities.max(axis=1), probabilities.argmax(axis=1) == truth
    gaps = np.bincount(np.minimum(9, (sure * 10).astype(int)), weights * (sure - hits))
    return [
        metrics.log_loss(truth, probabilities, sample_weight=weights),
        sum(metrics.brier_score_loss(truth == label, probabilities[:, label], sample_weight=weights)
            for label in range(CLASSES)),
        np.abs(gaps).sum() / weights.sum(),
    ]


def main() -> None:
    random = np.random.default_rng(1)
    trials: list[dict[str, Any]] = []
    for person in range(PEOPLE):
        for label in range(CLASSES):
            lean = 1 + np.eye(CLASSES)[label]
            # Twentieths, so that there are ties.
            votes = [random.multinomial(20, random.dirichlet(lean))
                     for _ in range(random.integers(3, 12))]
            trials.append({"person": person, "label": label,
                           "probabilities": (np.array(votes) / 20).tolist()})
    sizes = [len(trial["probabilities"]) for trial in trials]
    truth = np.repeat([trial["label"] for trial in trials], sizes)
    people = np.repeat([trial["person"] for trial in trials], sizes)
    probabilities = np.vstack([trial["probabilities"] for trial in trials])
    said = probabilities.argmax(axis=1)
    own = [people == person for person in range(PEOPLE)]
    scores = [metrics.balanced_accuracy_score(truth[rows], said[rows]) for rows in own]
    reference = {
        "trials": trials,
        "confusion": metrics.confusion_matrix(truth, said).tolist(),
        "pooled": per_class(truth, probabilities).tolist(),
        "pooledScore": metrics.balanced_accuracy_score(truth, said),
        "meanOverFolds": np.mean(
            [per_class(truth[rows], probabilities[rows]) for rows in own], axis=0).tolist(),
        "pooledHonesty": honesty(truth, probabilities),
        "honestyOverFolds": np.mean(
            [honesty(truth[rows], probabilities[rows]) for rows in own], axis=0).tolist(),
        "scores": scores,
        "aucs": [metrics.roc_auc_score(truth[rows], probabilities[rows], multi_class="ovr")
                 for rows in own],
        "interval": stats.t.interval(0.95, PEOPLE - 1, np.mean(scores), stats.sem(scores)),
    }
    target = Path(__file__).parents[1] / "resources" / "reference" / "metrics.json"
    target.write_text(json.dumps(reference, separators=(",", ":")) + "\n")


if __name__ == "__main__":
    main()
