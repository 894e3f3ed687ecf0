"""Writes reference/classifiers.json: what scikit-learn and SciPy give on small synthetic sets.

Run from the core module: /usr/bin/python3 src/test/python/classifier_reference.py
"""
import json
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from scipy import special, stats
from sklearn.covariance import ShrunkCovariance
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.ensemble import RandomForestClassifier
from sklearn.feature_selection import mutual_info_classif
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import balanced_accuracy_score
from sklearn.naive_bayes import GaussianNB
from sklearn.neighbors import KNeighborsClassifier
from sklearn.neural_network import MLPClassifier
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC

RESOURCES = Path(__file__).parents[1] / "resources" / "reference"
PENALTIES = ((0.01, 0, True), (1, 0.5, False), (1, 1, True), (10, 0.2, True))


class Data(NamedTuple):
    rows: np.ndarray
    labels: np.ndarray
    queries: np.ndarray


def correlated(sizes: list[int], columns: int, seed: int) -> Data:
    random = np.random.default_rng(seed)
    labels = random.permutation(np.repeat(np.arange(len(sizes)), sizes))
    mixing = np.eye(columns) + random.normal(size=(columns, columns)) * 0.7 / np.sqrt(columns)
    means = random.normal(size=(len(sizes), columns)) * 1.5 / np.sqrt(columns)
    rows = random.normal(size=(len(labels), columns)) @ mixing + means[labels]
    return Data(rows.round(5), labels, (random.normal(size=(5, columns)) @ mixing).round(5))


def lda(data: Data, shrinkage: float) -> np.ndarray:
    classes = len(set(data.labels))
    model = LinearDiscriminantAnalysis("lsqr", shrinkage, np.full(classes, 1 / classes))
    return model.fit(data.rows, data.labels).predict_proba(data.queries)


def gaussians(data: Data, shrinkage: float, diagonal: bool, pooled: bool) -> np.ndarray:
    """The forms that scikit-learn has no estimator for, from its covariance and SciPy's density."""
    groups = [data.rows[data.labels == k] for k in sorted(set(data.labels))]
    spreads = [ShrunkCovariance(shrinkage=shrinkage).fit(g).covariance_ for g in groups]
    if pooled:
        spreads = [np.mean(spreads, axis=0)] * len(groups)
    if diagonal:
        spreads = [np.diag(np.diag(s)) for s in spreads]
    scores = [stats.multivariate_normal(g.mean(0), s).logpdf(data.queries)
              for g, s in zip(groups, spreads)]
    return special.softmax(np.transpose(scores), axis=1)


def logistic(data: Data, c: float, ratio: float, intercept: bool) -> np.ndarray:
    sizes = np.bincount(data.labels)
    columns = []
    for k in range(len(sizes)):
        share = np.where(data.labels == k, 0.5, 0.5 / (len(sizes) - 1))
        model = LogisticRegression(
            penalty="elasticnet", solver="saga", C=c, l1_ratio=ratio, fit_intercept=intercept,
            tol=1e-10, max_iter=200_000, random_state=0)
        model.fit(data.rows, data.labels == k, share * len(data.labels) / sizes[data.labels])
        columns.append(model.predict_proba(data.queries)[:, 1])
    return np.transpose(columns / np.sum(columns, axis=0))


def knn(data: Data, distance: str, weighting: str) -> np.ndarray:
    metrics: dict[str, dict[str, Any]] = {
        "city-block": {"metric": "cityblock"},
        "minkowski": {"metric": "minkowski", "p": 3},
        "mahalanobis": {"metric": "mahalanobis",
                        "metric_params": {"VI": np.linalg.inv(np.cov(data.rows.T))}},
        "spearman": {"metric": lambda a, b: 1 - stats.spearmanr(a, b)[0]},
    }
    weights = {"equal": "uniform", "inverse": "distance", "inverse-square": lambda d: d ** -2}
    model = KNeighborsClassifier(5, weights=weights[weighting], algorithm="brute",
                                 **metrics.get(distance, {"metric": distance}))
    return model.fit(data.rows, data.labels).predict_proba(data.queries)


def svm_decisions(data: Data, kernel: str) -> np.ndarray:
    gamma = 1 / data.rows.shape[1]
    kernels: dict[str, dict[str, Any]] = {
        "gaussian": {"kernel": "rbf", "gamma": gamma},
        "linear": {"kernel": "linear", "C": gamma},
        "polynomial": {"kernel": "poly", "gamma": gamma, "degree": 3, "coef0": 1},
    }
    model = SVC(decision_function_shape="ovo", tol=1e-6, class_weight="balanced", **kernels[kernel])
    decisions = model.fit(data.rows, data.labels).decision_function(data.queries)
    return decisions if decisions.ndim == 2 else -decisions[:, None]


def rings(count: int, first: int) -> tuple[np.ndarray, np.ndarray]:
    """Three noisy rings and four idle columns, from a sequence that the Java test repeats."""
    index = np.arange(first, first + count)
    u = (index[:, None] * np.sqrt([2, 3, 5, 7, 11, 13, 17])) % 1
    labels = index % 3
    radius = 0.5 + 0.6 * labels + 0.8 * (u[:, 0] - 0.5)
    ring = radius[:, None] * np.column_stack([np.cos(2 * np.pi * u[:, 1]),
                                              np.sin(2 * np.pi * u[:, 1])])
    return np.column_stack([ring, 3 * u[:, 2:6] - 1.5]), labels


def ring_score(models: list[Any]) -> float:
    rows, labels = rings(3000, 600)
    return float(np.mean([balanced_accuracy_score(labels, m.fit(*rings(600, 0)).predict(rows))
                          for m in models]))


def cases(sets: dict[str, Data]) -> list[tuple[str, str, dict[str, Any], np.ndarray]]:
    found: list[tuple[str, str, dict[str, Any], np.ndarray]] = []
    for name in ("uneven", "pair", "wide"):
        data = sets[name]
        found.append((name, "lda", {"form": "linear", "shrinkage": 0.2}, lda(data, 0.2)))
        for form in ("quadratic", "diagonal-linear", "diagonal-quadratic"):
            found.append((name, "lda", {"form": form, "shrinkage": 0.3},
                          gaussians(data, 0.3, "diagonal" in form, "linear" in form)))
        for c, ratio, intercept in PENALTIES:
            found.append((name, "logistic", {"c": c, "l1Ratio": ratio, "intercept": intercept},
                          logistic(data, c, ratio, intercept)))
    data = sets["uneven"]
    found.append(("uneven", "lda", {"form": "linear", "shrinkage": 0}, lda(data, 0)))
    bayes = GaussianNB(priors=np.full(3, 1 / 3)).fit(data.rows, data.labels)
    found.append(("uneven", "naive-bayes", {"smoothing": 1e-9}, bayes.predict_proba(data.queries)))
    pairs = [(d, "inverse") for d in ("euclidean", "city-block", "chebyshev", "minkowski",
                                      "mahalanobis", "cosine", "correlation", "spearman")]
    for distance, weighting in pairs + [("euclidean", "equal"), ("euclidean", "inverse-square")]:
        settings = {"k": 5, "distance": distance, "weighting": weighting, "power": 3}
        found.append(("even", "knn", settings, knn(sets["even"], distance, weighting)))
    return found


def main() -> None:
    sets = {"uneven": correlated([30, 18, 12], 6, 1), "pair": correlated([32, 14], 5, 2),
            "wide": correlated([7, 6, 5], 30, 3), "even": correlated([10, 10, 10], 16, 4)}
    uneven = sets["uneven"]
    anova = stats.f_oneway(*[uneven.rows[uneven.labels == k] for k in range(3)])
    reference = {
        "sets": {name: data._asdict() for name, data in sets.items()},
        "probabilities": [dict(zip(("set", "classifier", "settings", "expected"), case))
                          for case in cases(sets)],
        "svmDecisions": [{"set": name, "classifier": "svm",
                          "settings": {"kernel": kernel, "c": 1, "scale": 1, "degree": 3},
                          "expected": svm_decisions(sets[name], kernel)}
                         for name in ("even", "pair")
                         for kernel in ("gaussian", "linear", "polynomial")],
        "scaled": StandardScaler().fit(uneven.rows).transform(uneven.queries),
        "anovaF": anova.statistic,
        "anovaP": anova.pvalue,
        "information": mutual_info_classif(uneven.rows, uneven.labels, random_state=0),
        "forestScore": ring_score([RandomForestClassifier(max_depth=20, random_state=seed)
                                   for seed in range(3)]),
        "mlpScore": ring_score([MLPClassifier(max_iter=1000, early_stopping=True, batch_size=64,
                                              n_iter_no_change=50, random_state=seed)
                                for seed in range(3)]),
    }
    text = json.dumps(reference, default=lambda a: a.tolist(), separators=(",", ":"))
    RESOURCES.mkdir(parents=True, exist_ok=True)
    (RESOURCES / "classifiers.json").write_text(text + "\n")


if __name__ == "__main__":
    main()
