/** The operator's form: who takes part. */
import { call, persist, sentence, sleep } from "../common/api.js";
import { byId, field, fill, html, refill, say, simulatedTag, table } from "../common/dom.js";
import { count, duration, naturally } from "../common/format.js";
import { listRuns } from "./list.js";
import { checkStimuli } from "./stimuli.js";

/** @typedef {import("../common/types.js").Headset} Headset */

const REFRESH_MS = 2000;

/** By headset. A row outlives a refresh, so that nothing typed is lost. @type {Map<string, ReturnType<typeof seatOf>>} */
const seats = new Map();
const chosen = () => [...seats.values()].filter((seat) => seat.tick.checked);

export async function showSetup() {
  /** @type {import("./types.js").Outline} */
  const experiment = await persist(() => call("/api/experiment"));
  outline(experiment);
  const checked = checkStimuli(experiment);
  byId("plan").addEventListener("input", () => {
    for (const { tick, code } of seats.values()) code.required = tick.checked;
    field("prepare").disabled = chosen().length === 0;
  });
  byId("plan").addEventListener("submit", (event) => {
    event.preventDefault();
    prepare(checked);
  });
  byId("placeholders").hidden = !experiment.placeholders;
  for (;;) {
    await Promise.all([showSeats(), listRuns()]);
    byId("setup").hidden = false;
    do await sleep(REFRESH_MS);
    while (document.hidden);
  }
}

async function showSeats() {
  /** @type {Headset[]} */
  const headsets = await persist(() => call("/api/headsets"));
  for (const state of headsets) {
    if (!seats.has(state.headset) && state.state !== "ENDED") seats.set(state.headset, seatOf(state));
  }
  for (const [headset, { status }] of seats) {
    status.textContent = headsets.find((state) => state.headset === headset)?.message ?? "Not heard from";
  }
  const sorted = [...seats.values()].sort((a, b) => naturally(a.headset, b.headset));
  const focused = document.activeElement;
  refill(byId("seats"), [...seats.keys()], () => [
    seats.size > 0
      ? table(["Headset", "Participant's code"], sorted.map((seat) => seat.row))
      : html("p", {}, "No headset is sending. The ", html("a", { href: "/" }, "wall"), " says how to start one."),
  ]);
  if (focused instanceof HTMLElement && focused !== document.activeElement) focused.focus();
}

/** The code starts empty: the last wearer's would put a new person's trials under their name. @param {Headset} state */
function seatOf({ headset, simulated }) {
  const tick = html("input", { type: "checkbox" });
  const code = html("input", { autocomplete: "off", maxlength: 200, "aria-label": `Participant on ${headset}` });
  const status = html("small", {});
  code.addEventListener("input", () => (tick.checked = code.value.trim() !== ""));
  return { headset, tick, code, status, row: [[html("label", {}, tick, headset, simulatedTag(simulated)), status], code] };
}

/** @param {import("./types.js").Outline} experiment */
function outline({ procedure, trials, questions }) {
  /** @type {[string, number, string][]} */
  const steps = [
    ["Rest", procedure.baselineSeconds, "once, as the baseline"],
    ["White screen", procedure.whiteSeconds, "each trial"],
    ["Countdown", procedure.countdownSeconds, "each trial"],
    ["Stimulus", procedure.stimulusSeconds, "half positive, half negative"],
    ["Rating", procedure.ratingSeconds, `${procedure.ratings.join(" and ")}, 1 to ${procedure.scale}`],
  ];
  const total = steps.reduce((sum, [, seconds], s) => sum + seconds * (s === 0 ? 1 : trials), 0);
  const first = questions > 0 ? `${count(questions, "question")}, then ` : "";
  say("summary", `${first}${count(trials, "trial")} in random order, ${duration(total)} at most`);
  fill(
    byId("steps"),
    ...steps.map(([name, seconds, note]) =>
      html("li", {}, name, html("strong", {}, `${seconds} s`), html("small", {}, note)),
    ),
  );
}

/** @param {Promise<string[]>} checked gives the stimuli to skip */
async function prepare(checked) {
  const seed = field("seed").value === "" ? null : Number(field("seed").value);
  const people = chosen().map(({ headset, code }) => ({ headset, participant: code.value }));
  field("prepare").disabled = true;
  try {
    /** @type {import("./types.js").Run} */
    const run = await call("/api/runs", { seats: people, seed, skip: await checked });
    // The browser's Back must not bring this person's code to the next one.
    /** @type {HTMLFormElement} */ (byId("plan")).reset();
    location.assign(`/experiment?run=${run.id}`);
  } catch (error) {
    say("outcome", sentence(error));
    byId("outcome").scrollIntoView();
    field("prepare").disabled = false;
  }
}
