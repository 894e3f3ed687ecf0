/** The pieces that the wall and a headset's page share. */
import { html, svg } from "./dom.js";
import { signed } from "./format.js";

/** @typedef {import("./types.js").Headset} Headset */
/** @typedef {import("./types.js").Result} Result */

const TREND_SECONDS = 60;
const TROUBLE = ["LOOSE", "STALE", "BEHIND", "NO_RESULT"];
const SYMBOLS = {
  LOOSE: "✕", STALE: "▲", BEHIND: "▲", NO_RESULT: "▲", CALIBRATING: "◔", NO_MODEL: "○", OK: "●", ENDED: "■",
};

/** @param {Headset} headset */
export function isTroubled(headset) {
  return TROUBLE.includes(headset.state);
}

/** Trouble first and the ended last; the rest rank alike, so that they keep their places. @param {Headset} headset */
export function urgency(headset) {
  if (isTroubled(headset)) return TROUBLE.indexOf(headset.state);
  return TROUBLE.length + (headset.state === "ENDED" ? 1 : 0);
}

/** @param {Headset} headset */
export function status({ state, message }) {
  const symbol = html("span", { "aria-hidden": "true" }, SYMBOLS[state]);
  return html("span", { class: `status ${state}` }, symbol, html("span", {}, message));
}

/** The smoothed valence, or the window's own if the model does not smooth. @param {Headset} headset */
export function valenceText({ smoothedValence, valence }) {
  const shown = smoothedValence ?? valence;
  return shown === null ? "–" : signed(shown);
}

/** Likewise for the label and the probabilities. @param {Result} result */
export function leading({ label, probabilities, smoothedLabel, smoothedProbabilities }) {
  return smoothedLabel ? { label: smoothedLabel, probabilities: smoothedProbabilities } : { label, probabilities };
}

/** @param {Result[]} results */
export function unprovenMark(results) {
  const unproven = results.some(({ evidence }) => evidence !== null && evidence !== "ABOVE_CHANCE");
  return unproven && html("div", { class: "unproven" }, "Not shown to beat chance");
}

/** Valence from -1 to 1 over the last minute. The line breaks where results are missing. @param {Headset} headset */
export function trend({ valenceTrend }) {
  const steps = valenceTrend.map((point, i) => (i === 0 ? Infinity : valenceTrend[i - 1].ago - point.ago));
  const usual = Math.min(10, ...steps);
  const line = valenceTrend.map(
    (point, i) => `${steps[i] > 2 * usual ? "M" : "L"}${-point.ago} ${-(point.smoothedValence ?? point.valence)}h0`,
  );
  return svg(
    "svg",
    {
      class: "trend",
      viewBox: `${-TREND_SECONDS} -1.1 ${TREND_SECONDS + 1} 2.2`,
      preserveAspectRatio: "none",
      "aria-hidden": "true",
    },
    svg("path", { class: "zero", d: `M${-TREND_SECONDS} 0H1` }),
    svg("path", { class: "line", d: line.join("") }),
  );
}
