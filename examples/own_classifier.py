"""Trains a scikit-learn classifier on affectstream's features, and makes a model of it.

Usage: python own_classifier.py STUDY, with affect on the PATH. See docs/analysis.md.
"""
import subprocess
import sys
from pathlib import Path

import pandas as pd
from skl2onnx import to_onnx
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler


def affect(*words: str) -> None:
    subprocess.run(["affect", *words], check=True)


affect("train", sys.argv[1], "--recipe", "band-power", "--out", "bands.model")
affect("features", sys.argv[1], "--model", "bands.model", "--out", "features.parquet")
table = pd.read_parquet("features.parquet")
features = table.iloc[:, 6:].to_numpy()  # The columns after "truth".
classifier = make_pipeline(StandardScaler(), LogisticRegression(C=0.01, class_weight="balanced"))
classifier.fit(features, table["truth"])
Path("own.onnx").write_bytes(to_onnx(classifier, features[:1].astype("f4")).SerializeToString())
affect("models", "import", "own.onnx", "--features", "bands.model", "--out", "own.model")
table[list(classifier.classes_)] = classifier.predict_proba(features)
table[["file", "seconds", *classifier.classes_]].to_csv("expected.csv", index=False)
