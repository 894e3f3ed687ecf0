"""Leave-one-participant-out fbcsp on a study of EDF files: affectstream against MNE and sklearn.

    logo.py STUDY          times both as whole processes, in turn
    logo.py STUDY --mne    is the script that affectstream is timed against
"""
import csv
import json
import subprocess
import sys
import time
from pathlib import Path
from statistics import median

SITES = ["Fp1", "Fp2", "Fz", "Cz", "C3", "C4", "O1", "O2"]
ROUNDS = 3


def mne_score(study: Path) -> float:
    """What a user of MNE would write: filter each recording once, then CSP a band in each fold."""
    import mne
    import numpy as np
    from scipy import signal
    from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
    from sklearn.metrics import balanced_accuracy_score
    from sklearn.model_selection import LeaveOneGroupOut
    from sklearn.pipeline import make_pipeline
    from sklearn.preprocessing import StandardScaler

    mne.set_log_level("ERROR")
    lows = np.arange(0.5, 48.5, 4)
    windows: list[list[np.ndarray]] = [[] for _ in lows]
    labels, people = [], []
    with study.open() as table:
        trials = [row for row in csv.DictReader(table) if row["label"] != "baseline"]
    for trial in trials:
        raw = mne.io.read_raw_edf(study.parent / trial["file"])
        raw.rename_channels(lambda name: name.replace("EEG ", ""))
        rate = int(raw.info["sfreq"])
        samples = raw.get_data(SITES) * 1e6
        starts = range(int(trial["start"]) * rate, (int(trial["end"]) - 1) * rate, rate)
        for band, low in zip(windows, lows):
            edges = [max(low - 1, 0.25), low + 5]
            sos = signal.cheby2(4, 30, edges, "bandpass", fs=rate, output="sos")
            filtered = signal.sosfiltfilt(sos, samples)
            band.extend(filtered[:, start:start + 2 * rate] for start in starts)
        labels += [trial["label"]] * len(starts)
        people += [trial["participant"]] * len(starts)

    bands, truth, scores = [np.array(band) for band in windows], np.array(labels), []
    for train, test in LeaveOneGroupOut().split(truth, groups=people):
        filters = [mne.decoding.CSP(len(SITES)).fit(band[train], truth[train]) for band in bands]
        features = np.hstack([csp.transform(band) for csp, band in zip(filters, bands)])
        lda = LinearDiscriminantAnalysis(solver="lsqr", shrinkage=0.2, priors=[0.5, 0.5])
        model = make_pipeline(StandardScaler(), lda).fit(features[train], truth[train])
        scores.append(balanced_accuracy_score(truth[test], model.predict(features[test])))
    return float(np.mean(scores))


def timed(command: list[str]) -> tuple[float, float]:
    """The seconds that the command took, and the score that it printed."""
    started = time.perf_counter()
    output = subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout
    return time.perf_counter() - started, json.loads(output)["balancedAccuracy"]


def main() -> None:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    study = sys.argv[1]
    if "--mne" in sys.argv[2:]:
        print(json.dumps({"balancedAccuracy": mne_score(Path(study))}))
        return
    affect = str(Path(__file__).parents[1] / "affect")
    ours = [affect, "evaluate", study, "--sites", ",".join(SITES), "--no-calibrate", "--json"]
    rounds = [(timed(ours), timed([sys.executable, __file__, study, "--mne"]))
              for _ in range(ROUNDS)]
    for column, name in enumerate(["affectstream", "MNE and scikit-learn"]):
        seconds = median(each[column][0] for each in rounds)
        print(f"{name:21} {seconds:6.1f} s   balanced accuracy {rounds[0][column][1]:.3f}")
    print(f"affectstream is {median(b[0] / a[0] for a, b in rounds):.1f} times as fast")


if __name__ == "__main__":
    main()
