"""Reproduces a room's scene table and its live events with pandas, and prints them as JSON."""
import json
import sys
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

FRONTAL = [("Fp1", "Fp2"), ("F3", "F4"), ("F7", "F8")]
UNUSABLE = ["FLAT", "RAILED", "LEAD_OFF", "NON_FINITE"]


def read(folder: Path, topic: str) -> Any:
    table = pd.read_parquet(folder / topic)
    table["second"] = [pd.Timestamp(time).timestamp() for time in table.time]
    return table


def over_people(values: Any) -> dict[str, float]:
    low, high = stats.t.interval(0.95, len(values) - 1, values.mean(), stats.sem(values))
    return {"mean": values.mean(), "low": low, "high": high, "people": len(values)}


def within(windows: Any, start: float, end: float) -> Any:
    """A marker goes to the nearest sample."""
    half = 0.5 / windows.rate
    ends = windows.second + windows.length / windows.rate
    return windows[(windows.second >= start - half) & (ends <= end + half)]


def against_rest(bands: Any) -> Any:
    """Each window's change of log alpha power from the person's first 30 s, at each site."""
    sites = list(bands.sites.iloc[0])
    quality = np.array(bands.quality.tolist())
    alpha = np.log([dict(power)["alpha"] for power in bands.power])
    alpha[np.isin(quality, UNUSABLE)] = np.nan
    alpha[(quality == "MUSCLE").mean(axis=1) > 0.5] = np.nan
    logs = pd.DataFrame(alpha, columns=sites, index=bands.index)
    for left, right in FRONTAL:
        logs[left + right] = logs[left] - logs[right]
    resting = bands.firstSample + bands.length <= 30 * bands.rate
    rest = logs[resting].groupby(bands.participant[resting]).mean()
    change = logs - rest.loc[bands.participant].to_numpy()
    return bands.assign(
        asymmetry=change[[left + right for left, right in FRONTAL]].mean(axis=1),
        alpha=10 / np.log(10) * change[sites].mean(axis=1))


def scene(windows: Any, column: str) -> dict[str, float]:
    people = windows.groupby("participant")[column]
    return over_people(people.mean()[people.count() >= people.size() / 2])


def main() -> None:
    folder = Path(sys.argv[1])
    valence, markers = read(folder, "valence"), read(folder, "markers")
    bands = against_rest(read(folder, "bands"))
    ends = markers[markers.kind == "TRIAL_END"].set_index("trial").second
    scenes = {}
    for start in markers[markers.kind == "TRIAL_START"].itertuples():
        span = start.second, ends[start.trial]
        scenes[start.label] = {
            "valence": scene(within(valence, *span), "valence"),
            "smoothedValence": scene(within(valence, *span), "smoothedValence"),
            "asymmetry": scene(within(bands, *span), "asymmetry"),
            "power": {"alpha": scene(within(bands, *span), "alpha")},
        }
    usable = valence[valence.status == "OK"]
    seconds = {
        int(second): over_people(windows.groupby("participant").smoothedValence.mean())
        for second, windows in usable.groupby(np.floor(usable.second))
        if windows.participant.nunique() > 1}
    print(json.dumps({"scenes": scenes, "seconds": seconds}))


if __name__ == "__main__":
    main()
