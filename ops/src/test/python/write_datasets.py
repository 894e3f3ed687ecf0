"""Writes small made-up datasets in the layouts of SEED, SEED-IV, SEED-V, DEAP and DREAMER.

Usage: write_datasets.py FOLDER

Every trial is noise with a rhythm whose frequency follows its class, so a study that pairs trials
and labels rightly scores near 1, and any other near chance. A trial's first value is its number.
"""
import struct
import sys
from pathlib import Path

import mne
import numpy as np
from scipy.io import savemat

RANDOM = np.random.default_rng(1)
SEED_SITES = (
    "FP1 FPZ FP2 AF3 AF4 F7 F5 F3 F1 FZ F2 F4 F6 F8 FT7 FC5 FC3 FC1 FCZ FC2 FC4 FC6 FT8 T7 C5 C3 "
    "C1 CZ C2 C4 C6 T8 TP7 CP5 CP3 CP1 CPZ CP2 CP4 CP6 TP8 P7 P5 P3 P1 PZ P2 P4 P6 P8 PO7 PO5 PO3 "
    "POZ PO4 PO6 PO8 CB1 O1 OZ O2 CB2").split()


def trial(channels: int, samples: int, rate: int, code: int, number: int) -> np.ndarray:
    """Shape [channels, samples], in microvolts."""
    signal = RANDOM.normal(0, 5, (channels, samples))
    signal[0] += 25 * np.sin(2 * np.pi * (6 + 4 * code) * np.arange(samples) / rate)
    signal[0, 0] = number
    return signal


def save(path: Path, variables: dict, compress: bool = False) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    savemat(path, variables, do_compression=compress)


def seed_file(path: Path, initials: str, codes: list[int], compress: bool = False) -> None:
    trials = {f"{initials}_eeg{n}": trial(62, 401, 200, code, n) for n, code in enumerate(codes, 1)}
    save(path, dict(sorted(trials.items())), compress)  # 10 comes before 2


def seed(root: Path) -> None:
    labels = [1, 0, -1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 0, 1, -1]
    save(root / "Preprocessed_EEG/label.mat", {"label": np.array([labels], dtype=np.int16)})
    for name, initials in ("2_20140413", "jl"), ("2_20140404", "jl"), ("10_20131130", "ww"):
        seed_file(root / f"Preprocessed_EEG/{name}.mat", initials, [x + 1 for x in labels],
                  compress=initials == "ww")
    save(root / "ExtractedFeatures/2_20140404.mat", {"de_LDS1": np.zeros((62, 4, 5))})


def seed_iv(root: Path) -> None:
    recordings = {
        "1/1_20160518": "1 2 3 0 2 0 0 1 0 1 2 1 1 1 2 3 2 2 3 3 0 3 0 3",
        "2/2_20150920": "2 1 3 0 0 2 0 2 3 3 2 3 2 0 1 1 2 1 0 3 0 1 3 1",
        "3/3_20151101": "1 2 2 1 3 3 3 1 1 2 1 0 2 3 3 0 2 3 0 0 2 0 1 0",
    }
    for name, codes in recordings.items():
        seed_file(root / f"eeg_raw_data/{name}.mat", "cz", [int(x) for x in codes.split()])


def cnt(path: Path, names: list[str], rate: int, microvolts: np.ndarray, claimed: int) -> None:
    """32-bit samples of 0.03125 uV on a baseline of 7, and one event: code 9 at sample 50."""
    counts = np.round(microvolts * 32).astype("<i4") + 7
    start = 900 + 75 * len(names)
    header = bytearray(start)
    header[:11] = b"Version 3.0"
    header[121:133] = b"Jane Example"
    header[225:233] = b"04/08/18"
    header[235:243] = b"10:00:00"
    struct.pack_into("<H", header, 370, len(names))
    struct.pack_into("<H", header, 376, rate)
    struct.pack_into("<i", header, 864, claimed)
    struct.pack_into("<i", header, 886, start + counts.nbytes)
    for c, name in enumerate(names):
        at = 900 + 75 * c
        header[at:at + len(name)] = name.encode()
        struct.pack_into("<ff", header, at + 19, np.cos(c), np.sin(c) * (1 + c))
        struct.pack_into("<h", header, at + 47, 7)
        struct.pack_into("<f", header, at + 59, 12.8)
        struct.pack_into("<f", header, at + 71, 0.5)
    event = struct.pack("<HBBi", 9, 0, 0, start + 51 * 4 * len(names)) + bytes(11)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(header + counts.T.tobytes() + struct.pack("<Bii", 2, 19, 0) + event)


def seed_v(root: Path) -> None:
    """The first two trials only, at 100 Hz. The second person's header has no sample count."""
    names = SEED_SITES[:32] + ["M1"] + SEED_SITES[32:41] + ["M2"] + SEED_SITES[41:] + ["VEO", "HEO"]
    for person in 1, 7:
        signal = np.hstack([trial(66, 11_000, 100, 4, 1), trial(66, 12_000, 100, 1, 2)])
        path = root / f"EEG_raw/{person}_1_20180411.cnt"
        cnt(path, names, 100, signal, 23_000 if person == 1 else 0)
        if person == 1:
            raw = mne.io.read_raw_cnt(path, data_format="int32", verbose="error")
            assert raw.ch_names == names and raw.n_times == 23_000
            assert np.abs(raw.get_data(stop=500) * 1e6 - signal[:, :500]).max() < 0.016
            assert list(raw.annotations.onset) == [0.5], raw.annotations.onset
    (root / "EEG_raw/7_1_20180411_repaired.cnt").write_bytes(b"never opened")
    (root / "EEG_DE_features").mkdir()
    np.savez(root / "EEG_DE_features/1_123.npz", data=b"", label=b"")


def deap(root: Path) -> None:
    labels = np.array([[7.1, 2, 5, 5], [5, 8, 5, 5], [5.04, 8, 5, 5], [1, 2, 5, 5]] * 2)
    for person in 1, 2:
        data = np.stack([trial(40, 128 * 8, 128, int(row[0] > 5), n)
                         for n, row in enumerate(labels, 1)])
        data[:, 0, 1:384] = RANDOM.normal(0, 5, (len(labels), 383))
        save(root / f"data_preprocessed_matlab/s0{person}.mat", {"data": data, "labels": labels})
    (root / "data_preprocessed_python").mkdir()
    (root / "data_preprocessed_python/s01.dat").write_bytes(b"\x80\x02}q\x00.")


def cells(items: list, shape: tuple[int, int]) -> np.ndarray:
    array = np.empty(len(items), dtype=object)
    for i, item in enumerate(items):
        array[i] = item
    return array.reshape(shape)


def dreamer(root: Path) -> None:
    scores = np.array([[4], [3], [5], [1], [2], [4]], dtype=np.uint8)
    people = [{
        "Age": "22",
        "EEG": {
            "baseline": cells([RANDOM.normal(4000, 5, (128 * 7, 14)) for _ in scores], (6, 1)),
            "stimuli": cells([4000 + trial(14, 128 * 9 + n, 128, int(score[0] > 3), n).T
                              for n, score in enumerate(scores, 1)], (6, 1)),
        },
        "ScoreValence": scores, "ScoreArousal": scores[::-1], "ScoreDominance": scores,
    } for _ in range(2)]
    save(root / "DREAMER.mat", {"DREAMER": {"Data": cells(people, (1, 2))}}, compress=True)


if __name__ == "__main__":
    for write in seed, seed_iv, seed_v, deap, dreamer:
        write(Path(sys.argv[1]) / write.__name__.replace("_", "-"))
