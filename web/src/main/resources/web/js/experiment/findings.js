/** The end of a run: each person's trials, their agreement with the norms, and their own model. */
import { call, persist, runJob, sentence, sleep } from "../common/api.js";
import { byId, fill, html, say, simulatedTag, table } from "../common/dom.js";
import { count, dateAndTime, signed } from "../common/format.js";
import { reportAddress, score } from "../common/score.js";
import { button } from "./orders.js";
import { blandAltman } from "./plot.js";

/** @typedef {import("./types.js").Run} Run */
/** @typedef {import("./types.js").Seat} Seat */
/** @typedef {import("../common/types.js").Model} Model */

const LOOK_AGAIN_MS = 5000;
const SIGNALS = { USABLE: "usable", LOOSE: "loose electrode", MISSING: "no signal", AWAITED: "no signal so far" };

/** @param {import("./link.js").Link} link */
export async function showFindings(link) {
  say("summary", "Checking the last trial's signal…");
  let drawn = "";
  for (;;) {
    await link.send("results");
    const signals = link.run.seats.flatMap((seat) => seat.results.map((result) => result.signal));
    if (drawn !== `[${signals}]`) await draw(link);
    drawn = `[${signals}]`;
    // A producer may yet deliver what it holds, or a restarted stage catch up.
    if (!signals.includes("AWAITED")) return;
    do await sleep(LOOK_AGAIN_MS);
    while (document.hidden);
  }
}

/** @param {import("./link.js").Link} link */
async function draw(link) {
  const { run } = link;
  /** @type {{models: Model[]}} */
  const { models } = run.seats.some((seat) => seat.model) ? await persist(() => call("/api/models")) : { models: [] };
  const ending = run.state === "STOPPED" ? "Stopped" : "Finished";
  const shown = count(run.trials - run.skipped.length, "trial");
  say("summary", `${ending}: ${shown}, in the order of seed ${run.seed}, ${dateAndTime(run.created)}`);
  byId("placeholders").hidden = !run.placeholders;
  const repeat = () => link.send("repeats").then(() => location.reload(), (error) => say("outcome", sentence(error)));
  const lacking = new Set(run.seats.flatMap((seat) => (seat.out ? [] : seat.unusable)));
  fill(
    byId("report"),
    lacking.size > 0 && html("p", {}, button(`Repeat ${count(lacking.size, "trial")} without usable EEG`, repeat)),
    ...run.seats.map((seat) => card(run, seat, models.find((model) => model.id === seat.model))),
    run.skipped.length > 0 && html("details", {}, html("summary", {}, `${count(run.skipped.length, "trial")} not shown`), run.skipped.join(", ")),
  );
}

/** @param {Run} run @param {Seat} seat @param {Model | undefined} model */
function card(run, seat, model) {
  const { agreement, results, unusable } = seat;
  const agreed = run.procedure.ratings.includes("valence") && results.length > 0 ? agreement : null;
  const numbers = html(
    "div",
    { class: "stack" },
    figure("Trials saved with usable EEG", `${seat.saved} of ${results.length}`, unusable.length ? `Without: ${unusable.join(", ")}` : ""),
    ...(agreed ? agreementFigures(agreed, results.length) : []),
    ...(results.length > 0 ? run.procedure.ratings.map((rated) => means(rated, results)) : []),
    ...(seat.saved > 0 ? training(run, seat, model) : []),
  );
  return html(
    "section",
    { class: "card" },
    html("h2", {}, `${seat.participant} `, html("small", {}, `on headset ${seat.headset}`)),
    seat.out === "SCREENED" && html("p", { class: "notice" }, "Screened out by the questionnaire. No session was opened for them."),
    seat.out === "LEFT" && html("p", { class: "notice" }, "The run went on without this person."),
    seat.sitesGivenUp.length > 0 && html("p", { class: "notice" }, `Judged and trained without ${seat.sitesGivenUp.join(", ")}.`),
    results.length > 0 && html("div", { class: "findings" }, numbers, agreed && blandAltman(agreed, run.procedure.scale)),
    results.length > 0 && trialTable(run, results),
    answerTable(run, seat),
  );
}

/** @param {import("./types.js").Agreement} agreement @param {number} trials */
function agreementFigures({ pairs, spearman, bias, low, high }, trials) {
  const limits = low === null || high === null ? "too few ratings" : `limits of agreement ${signed(low)} to ${signed(high)}`;
  const shown = (/** @type {?number} */ value) => (value === null ? "–" : signed(value));
  return [
    figure("Spearman's ρ, ratings against norms", shown(spearman), `${pairs.length} of ${trials} trials rated for valence`),
    figure("Bias, in scale points", shown(bias), limits),
  ];
}

/** @param {string} rated @param {import("./types.js").Result[]} results */
function means(rated, results) {
  const [negative, positive] = ["negative", "positive"].map((label) => {
    const given = results.flatMap((each) => (each.label === label && rated in each.ratings ? [each.ratings[rated]] : []));
    return given.length > 0 ? (given.reduce((sum, each) => sum + each) / given.length).toFixed(1) : "–";
  });
  return figure(`Mean ${rated}`, `${negative} and ${positive}`, "after negative and after positive stimuli");
}

/** @param {string} name @param {string} value @param {string} note */
function figure(name, value, note) {
  return html("p", {}, name, html("strong", { class: "figure" }, value), html("small", {}, note));
}

/** @param {Run} run @param {import("./types.js").Result[]} results */
function trialTable({ procedure: { ratings } }, results) {
  const rows = results.map((each) => [
    [each.stimulus, html("small", {}, `${each.label}, norm ${each.norm.toFixed(1)}`)],
    ...ratings.map((rated) => String(each.ratings[rated] ?? "–")),
    SIGNALS[each.signal],
  ]);
  return folded("Each trial", table(["Stimulus", ...ratings.map((rated) => `#Rated ${rated}`), "EEG"], rows));
}

/** @param {Run} run @param {Seat} seat */
function answerTable({ questionnaire }, { answers, score: total }) {
  if (!questionnaire || !answers) return null;
  const rows = questionnaire.questions.map(({ text, options }, q) => [text, options[answers[q]]]);
  const cutOff = questionnaire.cutOff === null ? "" : `, cut-off ${questionnaire.cutOff}`;
  return folded(`Questionnaire: score ${total}${cutOff}`, table(["Question", "Answer"], rows));
}

/** @param {string} title @param {HTMLElement} content */
function folded(title, content) {
  return html("details", {}, html("summary", {}, title), html("div", { class: "scroll" }, content));
}

/** @param {Run} run @param {Seat} seat @param {Model | undefined} earlier */
function training(run, { headset }, earlier) {
  const outcome = html("div", { class: "trained", role: "status" }, ...(earlier ? trained(run, earlier) : []));
  const train = html("button", { class: "primary" }, run.placeholders ? "Train a rehearsal model" : "Train this person's model");
  train.addEventListener("click", async () => {
    train.disabled = true;
    try {
      const { result, warnings } = await runJob(`/api/runs/${run.id}/training`, { headset }, (progress) =>
        fill(outcome, `${sentence(progress)}..`),
      );
      fill(outcome, ...trained(run, result), ...warnings.map((text) => html("p", { class: "note" }, sentence(text))));
    } catch (error) {
      fill(outcome, html("p", { class: "notice" }, sentence(error)));
    }
    train.disabled = false;
  });
  return [train, outcome];
}

/** @param {Run} run @param {Model} model */
function trained(run, model) {
  const works = model.heldOut !== null && model.heldOut.low > model.heldOut.chance;
  const advice = run.placeholders
    ? [". It is named “rehearsal”, and these trials stay out of the person's real model."]
    : works
      ? [", or ", html("a", { href: "/models" }, "promote it"), " to put it to use."]
      : [". It has not shown that it beats chance, so it is not fit for use. Another run adds trials to learn from."];
  return [
    html("p", {}, "Published ", html("code", {}, `${model.id} `), simulatedTag(model.simulated)),
    html("p", { class: "note" }, "Its balanced accuracy"),
    score(model),
    html("p", { class: "note" }, html("a", { href: reportAddress(model) }, "Read its report"), ...advice),
  ];
}
