/** The operator's form: who takes part. */
import { call, persist, sentence } from "../common/api.js";
import { byId, field, fill, html, say, simulatedTag, table } from "../common/dom.js";
import { count, duration, naturally } from "../common/format.js";

/** @typedef {import("../common/types.js").Headset} Headset */
/** @typedef {import("../common/types.js").Procedure} Procedure */

export async function showSetup() {
  /** @type {{procedure: Procedure, placeholders: boolean, trials: number}} */
  const { procedure, placeholders, trials } = await persist(() => call("/api/experiment"));
  /** @type {Headset[]} */
  const headsets = await persist(() => call("/api/headsets"));
  const seats = headsets
    .filter((each) => each.state !== "ENDED")
    .sort((a, b) => naturally(a.headset, b.headset))
    .map(seatOf);
  const chosen = () => seats.filter((seat) => seat.tick.checked);
  outline(procedure, trials);
  fill(
    byId("seats"),
    seats.length > 0
      ? table(["Headset", "Participant's code", "State when this page was opened"], seats.map((seat) => seat.row))
      : html("p", {}, "No headset is sending. The ", html("a", { href: "/" }, "wall"), " says how to start one."),
  );
  byId("plan").addEventListener("change", () => (field("prepare").disabled = chosen().length === 0));
  byId("plan").addEventListener("submit", (event) => {
    event.preventDefault();
    prepare(chosen().map(({ headset, code }) => ({ headset, participant: code.value })));
  });
  byId("placeholders").hidden = !placeholders;
  byId("setup").hidden = false;
}

/** @param {Headset} state */
function seatOf({ headset, participant, simulated, message }) {
  const tick = html("input", { type: "checkbox" });
  const code = html("input", { value: participant, maxlength: 200, "aria-label": `Participant on ${headset}` });
  return { headset, tick, code, row: [html("label", {}, tick, headset, simulatedTag(simulated)), code, message] };
}

/** @param {Procedure} procedure @param {number} trials */
function outline(procedure, trials) {
  /** @type {[string, number, string][]} */
  const steps = [
    ["Rest", procedure.baselineSeconds, "once, as the baseline"],
    ["White screen", procedure.whiteSeconds, "each trial"],
    ["Countdown", procedure.countdownSeconds, "each trial"],
    ["Stimulus", procedure.stimulusSeconds, "half positive, half negative"],
    ["Rating", procedure.ratingSeconds, `${procedure.ratings.join(" and ")}, 1 to ${procedure.scale}`],
  ];
  const total = steps.reduce((sum, [, seconds], s) => sum + seconds * (s === 0 ? 1 : trials), 0);
  say("summary", `${count(trials, "trial")} in random order, ${duration(total)} at most`);
  fill(
    byId("steps"),
    ...steps.map(([name, seconds, note]) =>
      html("li", {}, name, html("strong", {}, `${seconds} s`), html("small", {}, note)),
    ),
  );
}

/** @param {{headset: string, participant: string}[]} seats */
async function prepare(seats) {
  const seed = field("seed").value === "" ? null : Number(field("seed").value);
  try {
    /** @type {import("../common/types.js").Run} */
    const run = await call("/api/runs", { seats, seed });
    location.assign(`/experiment?run=${run.id}`);
  } catch (error) {
    say("outcome", sentence(error));
    byId("outcome").scrollIntoView();
  }
}
