"""Reads the tests' binary files with MNE, and writes FIF files with it for them to read.

Usage: binary_formats.py FOLDER FILE...
Prints a line of JSON for each file: its rate, its EEG in microvolts and its markers.
"""
import json
import sys
from pathlib import Path

import mne
import numpy as np

mne.set_log_level("error")
for path in sys.argv[2:]:
    raw = mne.io.read_raw_egi(path) if path.endswith(".raw") else mne.io.read_raw(path)
    rate = raw.info["sfreq"]
    markers = [
        (round(note["onset"] * rate) - raw.first_samp, note["description"])
        for note in raw.annotations
    ]
    for name in [raw.ch_names[c] for c in mne.pick_types(raw.info, stim=True)]:
        level = raw.get_data(name)[0]
        rises = np.flatnonzero(np.diff(level) > 0) + 1
        if not path.endswith(".raw"):
            markers += [(sample, int(level[sample])) for sample in rises]
        elif name != "STI 014":
            markers += [(sample, name.strip()) for sample in rises]
    print(json.dumps({
        "rate": rate,
        "microvolts": (raw.get_data("eeg") * 1e6).tolist(),
        "markers": [f"{sample} {text}" for sample, text in sorted(set(markers))],
    }))

# Each channel counts the samples, in nanovolts.
names = ["Cz", "EEG with a very long name"]
volts = np.tile(np.arange(200_000) * 1e-9, (2, 1))
raw = mne.io.RawArray(volts, mne.create_info(names, 1000, "eeg"), first_samp=500)
raw.info["bads"] = ["Cz"]
texts = ["film: größer", "BAD_ACQ_SKIP", "end"]
raw.set_annotations(mne.Annotations([1.5, 10, 190], [2, 3, 0], texts))
raw.save(Path(sys.argv[1], "split_raw.fif"), split_size="1.6MB", buffer_size_sec=1)
raw.set_meas_date(1_700_000_000)
raw.save(Path(sys.argv[1], "packed_raw.fif.gz"), buffer_size_sec=1)
