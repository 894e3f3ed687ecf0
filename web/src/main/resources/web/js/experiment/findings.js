/** The end of a run: each person's agreement with the norms, and their own model. */
import { runJob, sentence } from "../common/api.js";
import { byId, fill, html, say, simulatedTag } from "../common/dom.js";
import { count, signed } from "../common/format.js";
import { reportAddress, score } from "../common/score.js";
import { blandAltman } from "./plot.js";

/** @typedef {import("../common/types.js").Run} Run */
/** @typedef {import("../common/types.js").Seat} Seat */

/** @param {Run} run */
export function showFindings(run) {
  say("summary", `Finished: ${count(run.trials, "trial")}, in the order of seed ${run.seed}`);
  byId("placeholders").hidden = !run.placeholders;
  fill(byId("report"), ...run.seats.map((seat) => card(run, seat)));
}

/** @param {Run} run @param {Seat} seat */
function card(run, seat) {
  const { agreement } = seat;
  if (!agreement) return null;
  const { pairs, spearman, bias, low, high } = agreement;
  const limits = low === null || high === null ? "too few ratings" : `limits of agreement ${signed(low)} to ${signed(high)}`;
  const numbers = html(
    "div",
    { class: "stack" },
    figure("Spearman's ρ, ratings against norms", spearman, `${pairs.length} of ${run.trials} trials rated for valence`),
    figure("Bias, in scale points", bias, limits),
    ...training(run, seat),
  );
  return html(
    "section",
    { class: "card" },
    html("h2", {}, `${seat.participant} `, html("small", {}, `on headset ${seat.headset}`)),
    html("div", { class: "findings" }, numbers, blandAltman(agreement, run.procedure.scale)),
  );
}

/** @param {string} name @param {?number} value @param {string} note */
function figure(name, value, note) {
  const shown = html("strong", { class: "figure" }, value === null ? "–" : signed(value));
  return html("p", {}, name, shown, html("small", {}, note));
}

/** @param {Run} run @param {Seat} seat */
function training(run, { headset }) {
  const button = html("button", { class: "primary" }, "Train this person's model");
  const outcome = html("div", { class: "trained", role: "status" });
  button.addEventListener("click", async () => {
    button.disabled = true;
    try {
      const { result, warnings } = await runJob(`/api/runs/${run.id}/training`, { headset }, (progress) =>
        fill(outcome, `${sentence(progress)}..`),
      );
      fill(outcome, ...trained(result), ...warnings.map((text) => html("p", { class: "note" }, sentence(text))));
    } catch (error) {
      fill(outcome, html("p", { class: "notice" }, sentence(error)));
    }
    button.disabled = false;
  });
  return [button, outcome];
}

/** @param {import("../common/types.js").Model} model */
function trained(model) {
  return [
    html("p", {}, "Published ", html("code", {}, `${model.id} `), simulatedTag(model.simulated)),
    html("p", { class: "note" }, "Its balanced accuracy"),
    score(model),
    html(
      "p",
      { class: "note" },
      html("a", { href: reportAddress(model) }, "Read its report"),
      ", or ",
      html("a", { href: "/models" }, "promote it"),
      " to put it to use.",
    ),
  ];
}
