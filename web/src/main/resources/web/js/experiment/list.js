/** The stored runs, newest first. */
import { call, persist, sentence } from "../common/api.js";
import { byId, html, refill, table } from "../common/dom.js";
import { dateAndTime } from "../common/format.js";
import { isOver } from "./link.js";
import { stateInWords } from "./orders.js";

/**
 * @typedef {object} Line
 * @property {string} id
 * @property {string} created
 * @property {import("./types.js").State} state
 * @property {boolean} led
 * @property {boolean} placeholders
 * @property {number} trials
 * @property {number} done
 * @property {string[]} participants
 * @property {string[]} headsets
 */

export async function listRuns() {
  /** @type {{runs: Line[], total: number, warnings: string[]}} */
  const { runs, total, warnings } = await persist(() => call("/api/runs"));
  refill(byId("runs"), [runs, warnings], () => [
    ...warnings.map((text) => html("p", { class: "notice" }, sentence(text))),
    runs.length > 0 ? table(["Who", "Trials", ""], runs.map(row)) : html("p", { class: "note" }, "None so far."),
    total > runs.length && html("p", { class: "note" }, `These are the newest ${runs.length} of ${total}.`),
  ]);
}

/** @param {Line} run */
function row(run) {
  const action = isOver(run) ? "Results" : run.led ? "Follow" : "Open";
  return [
    [
      `${run.participants.join(", ")} `,
      run.placeholders && html("span", { class: "tag" }, "rehearsal"),
      html("small", {}, `${dateAndTime(run.created)}, on ${run.headsets.join(", ")}`),
    ],
    [`${run.done} of ${run.trials}`, html("small", {}, stateInWords(run))],
    html("div", { class: "row actions" }, html("a", { class: "button", href: `/experiment?run=${run.id}` }, action)),
  ];
}
