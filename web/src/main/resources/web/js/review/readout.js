/** The review's numbers, in words. */

import { count, percent, signed, words } from "../common/format.js";
import { clock } from "./chart.js";

/** @typedef {import("./types.js").View} View */

/** What holds at the cursor. @param {import("./types.js").Outline} outline @param {View} view @param {number} seconds */
export function readout({ start, trials }, view, seconds) {
  const time = new Date(Date.parse(start) + 1000 * seconds).toLocaleTimeString("en-GB");
  const labels = trials.filter((trial) => trial.from <= seconds && seconds < trial.to).map((trial) => trial.label);
  const second = view.overlay && result(view.overlay, seconds);
  return [`${clock(seconds)} (${time})`, labels.join(" › "), result(view.model, seconds), second && `second model: ${second}`]
    .filter(Boolean)
    .join(" · ");
}

/** @param {import("./types.js").Curves} curves @param {number} seconds */
function result(curves, seconds) {
  const at = curves.seconds.findIndex((middle) => Math.abs(middle - seconds) <= curves.step / 2);
  if (at < 0) return "";
  const known = Object.entries(curves.probabilities).flatMap(([label, values]) => {
    const probability = values[at];
    return probability === null ? [] : [`${label} ${percent(probability)}`];
  });
  const valence = curves.smoothedValence[at];
  if (known.length === 0 && valence === null) return `no result (${words(curves.statuses[at])})`;
  return [...known, ...(valence === null ? [] : [`valence ${signed(valence)}`])].join(", ");
}

/** How well each of these models did on data that it had not seen. @param {import("../common/types.js").Model[]} models */
export function scores(models) {
  const lines = models.map(({ id, heldOut }) => {
    if (!heldOut) return `Model ${id} has no held-out score, so its results are untested.`;
    const verdict = heldOut.low > heldOut.chance ? "" : ", and is not shown to beat it";
    const score = heldOut.regression?.correlation ?? heldOut.balancedAccuracy ?? 0;
    return `Model ${id} scored ${score.toFixed(2)} on held-out data, where chance is ${heldOut.chance.toFixed(2)}${verdict}.`;
  });
  return lines.join(" ");
}

/** @param {View} view */
export function agreement(view) {
  if (!view.agreement) return "";
  const { windows, sameLabel, kappa, valenceCorrelation } = view.agreement;
  if (windows === 0) return "In this view, there is no window in which both models gave a result.";
  const labels = sameLabel === null ? "have no label in common" : `give the same label in ${percent(sameLabel)}`;
  const beyondHabit = kappa === null ? "" : ` (Cohen's kappa ${kappa.toFixed(2)})`;
  const valences = valenceCorrelation === null ? "" : `, and their valences correlate at ${signed(valenceCorrelation)}`;
  return `Over this view's ${count(windows, "window")}, the two models ${labels}${beyondHabit}${valences}.`;
}
