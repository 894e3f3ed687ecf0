"""Checks that MNE reads in EDF+ and BDF+ exports what pandas reads in the CSV of the same signal.

Usage: check_export.py TABLE FILE...
"""
import sys

import mne
import numpy as np
import pandas as pd

table = pd.read_csv(sys.argv[1])
marked = table.dropna(subset="marker")
for path in sys.argv[2:]:
    raw = mne.io.read_raw(path, verbose="error")
    rate = raw.info["sfreq"]
    samples = np.round(table["time"] * rate).astype(int).to_numpy()
    step = raw._raw_extras[0]["cal"].max()
    error = np.abs(raw.get_data()[:, samples] * 1e6 - table[raw.ch_names].to_numpy().T).max()
    assert error <= 0.501 * step, (path, error, step)

    markers, padding = [], set()
    for note in raw.annotations:
        first = round(note["onset"] * rate)
        if note["description"] == "BAD_ACQ_SKIP":
            padding.update(range(first, first + round(note["duration"] * rate)))
        else:
            markers.append((first, note["description"]))
    expected = [(round(row.time * rate), row.marker.lstrip("'")) for row in marked.itertuples()]
    assert markers == expected, (path, markers, expected)
    assert padding == set(range(raw.n_times)) - set(samples), path
