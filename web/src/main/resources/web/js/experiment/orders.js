/** What the display and the researcher's own pages both show of a run. */
import { html } from "../common/dom.js";
import { count } from "../common/format.js";

/** @typedef {import("./types.js").Run} Run */

/** @param {string} label @param {() => unknown} act @param {string} [style] */
export function button(label, act, style = "") {
  const element = html("button", { type: "button", class: style }, label);
  element.addEventListener("click", act);
  return element;
}

/** @param {Run} run */
export function confirmStop(run) {
  return confirm(`Stop for good, and leave out ${count(run.trials - run.skipped.length - run.done, "trial")}? What is done stays, and can be trained on.`);
}

/** How far the run is, and whose trials lack EEG. @param {Run} run */
export function standing(run) {
  const lacking = run.seats.filter((seat) => seat.unusable.length > 0);
  const skipped = run.skipped.length > 0 ? ` Skipped: ${run.skipped.length}.` : "";
  return [
    html("p", {}, `${run.done} of ${run.trials - run.skipped.length} are done.${skipped}`),
    ...lacking.map(({ participant, unusable }) =>
      html("small", {}, `No usable EEG of ${participant} in: ${unusable.join(", ")}. These can be repeated at the end.`),
    ),
  ];
}

/** @param {{state: import("./types.js").State, led: boolean}} run */
export function stateInWords({ state, led }) {
  if (led) return "on a display";
  return { READY: "not begun", RUNNING: "interrupted", PAUSED: "paused", HELD: "held", STOPPED: "stopped", FINISHED: "finished" }[state];
}
