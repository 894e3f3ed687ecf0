/** What the models make of one headset. */
import { call } from "../common/api.js";
import { html, refill, simulatedTag } from "../common/dom.js";
import { percent, words } from "../common/format.js";
import { leading, trend, unprovenMark, valenceText } from "../common/readings.js";
import { reportAddress, score } from "../common/score.js";

/** @typedef {import("../common/types.js").Headset} Headset */
/** @typedef {import("../common/types.js").Model} Model */
/** @typedef {import("../common/types.js").Result} Result */

const ASK_AGAIN_MS = 10_000;

/** @type {Model[]} */
let models = [];
let asked = -Infinity;

/** @param {Headset} state */
export function valence(state) {
  const scale = ["+1", "0", "−1"].map((tick) => html("span", {}, tick));
  const times = ["−60 s", "now"].map((tick) => html("span", {}, tick));
  return [
    html("p", { class: "big" }, valenceText(state)),
    html(
      "div",
      { class: "chart" },
      html("div", { class: "scale" }, ...scale),
      trend(state),
      html("div", { class: "value-line" }, ...times),
    ),
  ];
}

/** The bars change each second; the rest stays, so that its link keeps the focus. @param {HTMLElement} holder @param {Result[]} results */
export function showResults(holder, results) {
  const known = results.map((result) => modelOf(result.model));
  refill(holder, [results.map((result) => result.model), known], () =>
    results.map((result, r) => section(result, known[r])),
  );
  holder.querySelectorAll(".bars").forEach((bars, r) => refill(bars, results[r], () => probabilities(results[r])));
}

/** @param {string} id */
function modelOf(id) {
  const model = models.find((each) => each.id === id);
  if (!model && performance.now() - asked > ASK_AGAIN_MS) {
    asked = performance.now();
    call("/api/models").then(
      (shelf) => (models = shelf.models),
      () => {}, // The stream tells of a lost connection.
    );
  }
  return model;
}

/** @param {Result} result @param {Model | undefined} model */
function section(result, model) {
  const link = html("a", { href: reportAddress({ id: result.model }) }, result.model.slice(0, 8));
  return html(
    "div",
    { class: "result" },
    html("h3", {}, `${result.modelName} `, html("small", {}, "model ", link, " "), simulatedTag(!!model?.simulated)),
    html("div", { class: "bars" }),
    !!model && html("p", { class: "note" }, "The model's balanced accuracy"),
    !!model && score(model),
  );
}

/** @param {Result} result */
function probabilities(result) {
  if (result.status !== "OK") return [html("p", { class: "note" }, result.detail || words(result.status))];
  const shown = leading(result);
  const rows = Object.entries(shown.probabilities).map(([name, share]) => {
    const bar = html("div", { class: "bar" });
    bar.style.width = `${Math.max(1, 100 * share)}%`;
    const style = `probability${name === shown.label ? " leading" : ""}`;
    return html("div", { class: style }, html("span", {}, name), bar, html("span", { class: "number" }, percent(share)));
  });
  const flags = result.flags.map(words).join(", ");
  const artifacts = html("p", { class: "note" }, flags ? `May be swayed by: ${flags}` : "No artifact in this window");
  return [...rows, artifacts, unprovenMark([result])];
}
