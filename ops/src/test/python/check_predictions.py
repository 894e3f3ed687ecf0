"""Prints, as JSON, the scores that scikit-learn gives each predictions file."""
import json
import sys

import numpy as np
import pandas as pd
from sklearn import metrics
from sklearn.utils.class_weight import compute_sample_weight


def of_fold(fold, classes):
    weights = compute_sample_weight("balanced", fold["truth"])
    return {
        "balancedAccuracy": metrics.balanced_accuracy_score(fold["truth"], fold["predicted"]),
        "auc": np.mean([metrics.roc_auc_score(fold["truth"] == c, fold[c]) for c in classes]),
        "logLoss": metrics.log_loss(fold["truth"], fold[classes], sample_weight=weights),
        "brier": metrics.brier_score_loss(fold["truth"], fold[classes], sample_weight=weights),
    }


for path in sys.argv[1:]:
    table = pd.read_csv(path) if path.endswith(".csv") else pd.read_parquet(path)
    classes = sorted(table["truth"].unique())
    folds = pd.DataFrame([of_fold(fold, classes) for _, fold in table.groupby("fold")])
    confusion = metrics.confusion_matrix(table["truth"], table["predicted"]).tolist()
    print(json.dumps({**folds.mean(), "confusion": confusion, "columns": list(table.columns)}))
