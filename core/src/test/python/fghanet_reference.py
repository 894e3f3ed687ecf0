"""Writes reference/fghanet.json: PyTorch's passes and Adam steps in each of FG-HANet's stages.

Run from the repository's root: /usr/bin/python3 core/src/test/python/fghanet_reference.py
"""

import copy
import json
from pathlib import Path
from typing import Any

import torch
from scipy.signal import firwin
from torch import Tensor, nn

WINDOWS, SITES, SAMPLES, SPATIAL, TAPS, CLASSES = 6, 5, 100, 3, 41, 3
MIRROR = [1, 0, 2, 4, 3]  # Fp1 Fp2 Cz C3 C4
BANDS = [(0.1, 2.0), (10.0, 12.0), (74.0, 76.0)]
FEATURES = SPATIAL * len(BANDS)
RATE, STEPS = 0.002, 3
TAPS_AT_START = torch.tensor(
    [firwin(TAPS, band, window="boxcar", pass_zero=False, scale=False, fs=200).tolist()
     for band in BANDS], dtype=torch.float64)


def draw(*shape: int) -> Tensor:
    """From -1 to 1, in three decimals, so that the file holds them exactly."""
    return torch.randint(-1000, 1001, shape).double() / 1000


def plain(values: Any) -> Any:
    if isinstance(values, Tensor):
        return plain(values.tolist())
    return [plain(v) for v in values] if isinstance(values, list) else float(f"{values:.8g}")


class Branch(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.spatial = nn.Parameter(draw(SPATIAL, SITES))
        self.temporal = nn.Parameter(TAPS_AT_START.round(decimals=5) + draw(len(BANDS), TAPS) / 100)
        self.norm = nn.BatchNorm2d(len(BANDS))
        self.norm.weight.data = 1 + draw(len(BANDS)) / 2
        self.norm.bias.data = draw(len(BANDS))
        self.norm.running_mean = draw(len(BANDS))
        self.norm.running_var = 20 + 10 * draw(len(BANDS))

    def forward(self, x: Tensor) -> Tensor:
        y = nn.functional.conv2d((self.spatial @ x)[:, None], self.temporal[:, None, None])
        return self.norm(y).square().mean(dim=3).flatten(1)


class Network(nn.Module):
    def __init__(self, branches: list[Branch], mirrored: list[bool]) -> None:
        super().__init__()
        self.branches = nn.ModuleList(copy.deepcopy(branches))
        self.mirrored = mirrored
        self.w = nn.Parameter(draw(FEATURES if len(branches) == 2 else 0))
        self.weights = nn.Parameter(draw(CLASSES, FEATURES) / 4)
        self.bias = nn.Parameter(draw(CLASSES))

    def z(self, x: Tensor) -> Tensor:
        p, *q = [b(x[:, MIRROR] if m else x) for b, m in zip(self.branches, self.mirrored)]
        return q[0] - self.w * p if q else p

    def forward(self, x: Tensor) -> Tensor:
        return self.z(x) @ self.weights.T + self.bias


def as_json(net: Network, gradient: bool = False) -> dict[str, Any]:
    def of(values: Any) -> Any:
        if gradient:
            return plain(torch.zeros_like(values) if values.grad is None else values.grad)
        return plain(values)

    branches = [
        {"filters": {"spatial": of(b.spatial), "temporal": of(b.temporal)},
         "gain": of(b.norm.weight), "shift": of(b.norm.bias),
         "mean": of(b.norm.running_mean), "variance": of(b.norm.running_var)}
        for b in net.branches]
    return {"body": {"branches": branches, "w": of(net.w)},
            "head": {"weights": of(net.weights), "bias": of(net.bias)}}


def stage(net: Network, x: Tensor, targets: Tensor, weights: Tensor, rate: float) -> dict[str, Any]:
    net.eval()
    result = {"start": as_json(net), "targets": plain(targets), "z": plain(net.z(x)),
              "probabilities": plain(net(x).softmax(dim=1))}
    net.train()
    adam = torch.optim.Adam([p for p in net.parameters() if p.requires_grad], lr=rate)
    for step in range(STEPS):
        adam.zero_grad()
        losses = nn.functional.cross_entropy(net(x), targets, reduction="none")
        loss = (weights * losses).sum() / weights.sum()
        loss.backward()
        if step == 0:
            result |= {"loss": plain(loss), "gradient": as_json(net, gradient=True)}
        adam.step()
    return result | {"end": as_json(net)}


def main() -> None:
    torch.manual_seed(4)
    torch.set_default_dtype(torch.float64)
    # Offsets and drift make the means and the edge terms matter.
    x = (20 * draw(WINDOWS, SITES, SAMPLES) + 3 * draw(WINDOWS, SITES, SAMPLES).cumsum(2)
         + 10 * draw(WINDOWS, SITES, 1)).round()
    labels = nn.functional.one_hot(torch.tensor([0, 1, 2, 0, 0, 1])).double()
    weights = torch.tensor([2.0, 3, 6, 2, 2, 3])
    original, mirror = Branch(), Branch()
    first = Network([original], [False])
    second = Network([mirror], [True])
    third = Network([original, mirror], [False, True])
    for branch in third.branches:
        branch.temporal.requires_grad = False
    stages = [stage(first, x, labels, weights, RATE)]
    taught = first.eval()(x).softmax(dim=1).detach()
    stages += [stage(second, x, taught, weights, RATE), stage(third, x, labels, weights, RATE / 2)]
    vectors = {"signal": x.int().tolist(), "weights": plain(weights), "rate": RATE, "steps": STEPS,
               "taps": plain(TAPS_AT_START), "stages": stages}
    out = Path(__file__).parents[1] / "resources/reference/fghanet.json"
    out.parent.mkdir(parents=True, exist_ok=True)
    out.write_text(json.dumps(vectors, separators=(",", ":")) + "\n")


if __name__ == "__main__":
    main()
