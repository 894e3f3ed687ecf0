"""Prints what MNE reads from an exported file, as JSON. Exits with 77 if MNE is absent."""

import json
import sys

try:
    import mne
except ImportError:
    sys.exit(77)

raw = mne.io.read_raw(sys.argv[1], verbose="error")
markers = [
    [round(note["onset"] * raw.info["sfreq"]), note["duration"], note["description"]]
    for note in raw.annotations
]
json.dump({"microvolts": (raw.get_data().ravel() * 1e6).tolist(), "markers": markers}, sys.stdout)
