"""Writes reference/regression.json: scikit-learn's ridge fits and scores on made-up numbers."""

import json
from pathlib import Path

import numpy as np
from scipy import stats
from sklearn import linear_model, metrics, preprocessing

PENALTY = 0.25
PEOPLE = 4
TRIALS = 5
TRAINING_MEAN = 5.2


def ridge(random, rows, columns):
    features = preprocessing.scale(random.normal(size=(rows, columns)))
    targets = 5 + features[:, 0] - features[:, 1] + random.normal(size=rows)
    fit = linear_model.Ridge(alpha=PENALTY * rows).fit(features, targets)
    return {"rows": features.tolist(), "targets": targets.tolist(),
            "weights": fit.coef_.tolist(), "offset": fit.intercept_}


def scores(truth, said):
    covariance = np.cov(truth, said, bias=True)
    return [
        stats.pearsonr(truth, said)[0],
        np.sqrt(metrics.mean_squared_error(truth, said)),
        np.sqrt(metrics.mean_squared_error(truth, np.full_like(truth, TRAINING_MEAN))),
        2 * covariance[0, 1] / (np.trace(covariance) + (truth.mean() - said.mean()) ** 2),
    ]


def main():
    random = np.random.default_rng(1)
    trials = []
    for person in range(PEOPLE):
        for value in np.round(random.uniform(1, 9, TRIALS), 1):
            estimates = 0.5 * value + person + random.normal(size=random.integers(2, 6))
            trials.append({"person": person, "value": value, "estimates": estimates.tolist()})
    sizes = [len(trial["estimates"]) for trial in trials]
    truth = np.repeat([trial["value"] for trial in trials], sizes)
    people = np.repeat([trial["person"] for trial in trials], sizes)
    said = np.concatenate([trial["estimates"] for trial in trials])
    own = [people == person for person in range(PEOPLE)]
    each = np.array([scores(truth[rows], said[rows]) for rows in own])
    reference = {
        "tall": ridge(random, 20, 4),
        "wide": ridge(random, 6, 12),
        "trials": trials,
        "pooled": scores(truth, said),
        "meanOverPeople": each.mean(axis=0).tolist(),
        "betweenPeople": stats.pearsonr([truth[rows].mean() for rows in own],
                                        [said[rows].mean() for rows in own])[0],
        "low": stats.t.interval(0.95, PEOPLE - 1, each[:, 0].mean(), stats.sem(each[:, 0]))[0],
    }
    target = Path(__file__).parents[1] / "resources" / "reference" / "regression.json"
    target.write_text(json.dumps(reference, separators=(",", ":")) + "\n")


if __name__ == "__main__":
    main()
