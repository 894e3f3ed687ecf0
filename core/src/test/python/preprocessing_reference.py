"""Writes reference/preprocessing.json: MNE's re-referencing and interpolation of made-up signal."""

import json
from pathlib import Path

import mne
import numpy as np

# Degrees down from the vertex, and clockwise from the nose, by the 10-20 system's own rule.
PLACES = {
    "Fp1": (90, -18), "Fp2": (90, 18), "F7": (90, -54), "F8": (90, 54), "Fz": (45, 0),
    "Cz": (0, 0), "C3": (45, -90), "C4": (45, 90), "T7": (90, -90), "T8": (90, 90),
    "Pz": (45, 180), "O1": (90, -162), "O2": (90, 162),
}
HEAD_METRES = 0.095


def recording(microvolts):
    raw = mne.io.RawArray(microvolts * 1e-6, mne.create_info(list(PLACES), 128, "eeg"))
    positions = {}
    for name, degrees in PLACES.items():
        down, around = np.radians(degrees)
        positions[name] = HEAD_METRES * np.array(
            [np.sin(down) * np.sin(around), np.sin(down) * np.cos(around), np.cos(down)])
    return raw.set_montage(mne.channels.make_dig_montage(positions, coord_frame="head"))


def main():
    mne.set_log_level("error")
    signal = np.round(np.random.default_rng(1).normal(0, 20, (len(PLACES), 8)), 2)
    broken = recording(signal)
    broken.info["bads"] = ["Fp2", "C3"]
    results = {
        "average": recording(signal).set_eeg_reference("average"),
        "linked": recording(signal).set_eeg_reference(["T7", "T8"]),
        "filled": broken.interpolate_bads(origin=(0, 0, 0)),
    }
    reference = {name: (raw.get_data() * 1e6).tolist() for name, raw in results.items()}
    reference.update(sites=list(PLACES), signal=signal.tolist())
    target = Path(__file__).parents[1] / "resources" / "reference" / "preprocessing.json"
    target.write_text(json.dumps(reference, separators=(",", ":")) + "\n")


if __name__ == "__main__":
    main()
