"""Makes reference/onnx.json: small ONNX files, and scikit-learn's probabilities for some rows.

Needs scikit-learn, skl2onnx and onnx. The first of three features is high in the second class.
"""
import base64
import json
from pathlib import Path

import numpy as np
from onnx import TensorProto, helper, numpy_helper
from skl2onnx import to_onnx
from sklearn.ensemble import RandomForestClassifier
from sklearn.linear_model import LinearRegression, LogisticRegression
from sklearn.neural_network import MLPClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

random = np.random.default_rng(0)
second = np.arange(80) % 2
x = random.normal(0, 0.4, (80, 3)) + np.outer(second, [1.2, 0, 0])
names = np.array(["negative", "positive"])[second]
rows = random.normal(0.5, 1, (6, 3))
graphs, expected = {}, {}


def convert(name, estimator, y=names, dtype="f4", columns=3, **options):
    estimator.fit(x[:, :columns], y)
    settings = {id(estimator): options} if options else None
    graphs[name] = to_onnx(estimator, x[:1, :columns].astype(dtype), options=settings)
    return estimator


def linear(name, weights=None, operator="Gemm", domain="", nested=False):
    """As PyTorch exports a linear layer: logits, and no names of classes."""
    tensor = weights or numpy_helper.from_array(WEIGHTS, "weight")
    bias = numpy_helper.from_array(BIAS, "bias")
    result = [helper.make_tensor_value_info("logits", TensorProto.FLOAT, [1, 2])]
    nodes = [helper.make_node(operator, ["x", "weight", "bias"], ["logits"], domain=domain)]
    tensors = [tensor, bias]
    if nested:
        branch = helper.make_graph(nodes, "branch", [], result, tensors)
        nodes = [helper.make_node("If", ["yes"], ["logits"], then_branch=branch,
                                  else_branch=branch)]
        tensors = [numpy_helper.from_array(np.array(True), "yes")]
    row = [helper.make_tensor_value_info("x", TensorProto.FLOAT, [1, 3])]
    graphs[name] = helper.make_model(helper.make_graph(nodes, name, row, result, tensors),
                                     ir_version=8, opset_imports=[helper.make_opsetid("", 17)])


for name, estimator, options in [
    ("logistic", make_pipeline(StandardScaler(), LogisticRegression()), {}),
    ("tensor", LogisticRegression(), {"zipmap": False}),
    ("doubles", LogisticRegression(), {"zipmap": False, "dtype": "f8"}),
    ("encoded", LogisticRegression(), {"y": second}),
    ("forest", RandomForestClassifier(5, max_depth=2, random_state=0), {}),
    ("mlp", MLPClassifier((4,), solver="lbfgs", alpha=1, random_state=0), {}),
]:
    expected[name] = convert(name, estimator, **options).predict_proba(rows).tolist()
convert("narrow", LogisticRegression(), columns=2)
convert("other-classes", LogisticRegression(), y=np.array(["cat", "dog"])[second])
convert("three-classes", LogisticRegression(), y=np.arange(80) % 3)
convert("regression", LinearRegression(), y=second)

WEIGHTS = np.array([[0, 4], [0, 0.1], [0, -0.1]], "f4")
BIAS = np.array([0, -2.4], "f4")
linear("logits")
odds = np.exp(rows @ WEIGHTS + BIAS)
expected["logits"] = (odds / odds.sum(axis=1, keepdims=True)).tolist()
external = TensorProto(name="weight", dims=[3, 2], data_type=TensorProto.FLOAT,
                       data_location=TensorProto.EXTERNAL)
external.external_data.add(key="location", value="weights.bin")
linear("external", external)
linear("nested-external", external, nested=True)
linear("custom", operator="FusedGemm", domain="com.example")
linear("nested-custom", operator="FusedGemm", domain="com.example", nested=True)
linear("unknown-operator", operator="Gemmm")

encoded = {name: base64.b64encode(g.SerializeToString()).decode() for name, g in graphs.items()}
target = Path(__file__).parent.parent / "resources/reference/onnx.json"
target.write_text(json.dumps({"rows": rows.tolist(), "expected": expected, "graphs": encoded}))
