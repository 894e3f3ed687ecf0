import { call, persist, runJob, sentence } from "../common/api.js";
import { completeCommands } from "../common/commands.js";
import { byId, fill, html, say, simulatedTag, table } from "../common/dom.js";
import { count, dateAndTime, naturally } from "../common/format.js";
import { reportAddress, score } from "../common/score.js";

/** @typedef {import("../common/types.js").Model & {published: string, active: boolean}} Listed */
/** @typedef {{time: string, action: string, model: ?string}} Step */
/** @typedef {{name: string, participant: ?string, history: Step[]}} Role */

/** @type {Record<string, string>} */
const ACTIONS = {
  ACTIVATED: "activated without the gate",
  PROMOTED: "promoted through the gate",
  FORCED: "forced, although the gate refused",
  ROLLED_BACK: "after a rollback",
};

const REFRESH_MS = 15_000;
let busy = false;
let shown = "";

async function load() {
  /** @type {{models: Listed[], roles: Role[]}} */
  const { models, roles } = await persist(() => call("/api/models"));
  if (shown === JSON.stringify([models, roles])) return;
  shown = JSON.stringify([models, roles]);
  const cards = [...new Set(models.map(titleOf))].sort(naturally).map((title) =>
    card(
      title,
      models.filter((model) => titleOf(model) === title),
      roles.find((role) => titleOf(role) === title)?.history ?? [],
    ),
  );
  fill(byId("models"), ...cards);
  byId("empty").hidden = models.length > 0;
}

/** @param {{name: string, participant: ?string}} role */
function titleOf({ name, participant }) {
  return participant === null ? `${name}, for everyone` : `${name}, for participant ${participant}`;
}

/** @param {string} title @param {Listed[]} models oldest first @param {Step[]} history oldest first */
function card(title, models, history) {
  const sorted = models.toReversed().sort((a, b) => Number(b.active) - Number(a.active));
  const steps = history.toReversed().map(({ time, action, model }) =>
    html("p", {}, `${dateAndTime(time)}: ${model ?? "no model"}, ${ACTIONS[action] ?? action}`),
  );
  return html(
    "section",
    { class: "card" },
    html("h2", {}, title, !sorted[0].active && html("small", {}, " none is active")),
    html("div", { class: "scroll" }, table(["Model", "Trained on", "Score", ""], sorted.map(row))),
    steps.length > 0 && html("details", {}, html("summary", {}, `History: ${count(steps.length, "change")}`), ...steps),
  );
}

/** @param {Listed} model */
function row(model) {
  const change = html("button", {}, model.active ? "Roll back" : "Promote");
  change.addEventListener("click", () => (model.active ? rollBack(model) : promote(model)));
  return [
    [
      html("code", {}, `${model.id} `),
      model.active && html("span", { class: "tag active" }, "active"),
      html("small", {}, `${model.recipe} with ${model.classifier}, ${dateAndTime(model.published)}`),
    ],
    [
      `${count(model.participants, "participant")}, ${count(model.trials, "trial")} `,
      simulatedTag(model.simulated),
      html("small", {}, model.classes.join(", ")),
    ],
    score(model),
    html("div", { class: "row actions" }, html("a", { class: "button", href: reportAddress(model) }, "Report"), change),
  ];
}

/** The gate judges one model at a time. @param {Listed} model */
async function promote(model) {
  byId("outcome").focus();
  if (busy) return alert("The gate is still judging another model. Promote this one when it has finished.");
  busy = true;
  say("rolled", "");
  await act("outcome", async () => {
    const { result, warnings } = await runJob("/api/promotions", { model: model.id }, (progress) =>
      say("outcome", `The gate is judging ${model.id} on the archive: ${progress}…`),
    );
    return [result.text, ...warnings].join("\n");
  });
  busy = false;
}

/** It never waits for a promotion, as a bad model should go at once. @param {Listed} model */
async function rollBack(model) {
  if (!confirm(`Take ${model.id} out of use, and go back to the model before it, if any?`)) return;
  await act(busy ? "rolled" : "outcome", async () => {
    const before = await call("/api/rollbacks", { model: model.id });
    return before.model ? `Rolled back to ${before.model}.` : `Rolled back. No model is active as ${titleOf(model)}.`;
  });
}

/** @param {string} notice where to say how it goes @param {() => Promise<string>} change gives its outcome in words */
async function act(notice, change) {
  say(notice, "Working…");
  byId(notice).focus();
  const outcome = await change().catch(sentence);
  await refresh();
  say(notice, outcome);
}

function refresh() {
  return load().catch((error) => say("outcome", sentence(error)));
}

await Promise.all([refresh(), completeCommands()]);
setInterval(() => busy || document.hidden || !byId("connection").hidden || refresh(), REFRESH_MS);
