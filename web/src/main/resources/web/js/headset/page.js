import { call, sentence } from "../common/api.js";
import { byId, field, fill, html, refill, say, simulatedTag } from "../common/dom.js";
import { count, duration, timeOfDay, words } from "../common/format.js";
import { gradeOf, head, legend } from "../common/head.js";
import { status } from "../common/readings.js";
import { follow } from "../common/stream.js";
import { asymmetries, energies } from "./bands.js";
import { showResults, valence } from "./results.js";
import { Traces } from "./traces.js";

/** @typedef {import("../common/types.js").Headset} Headset */

/**
 * @typedef {object} Update
 * @property {?Headset} state
 * @property {?import("../common/types.js").Bands} bands null unless the signal is current
 * @property {import("../common/types.js").Mark[]} markers
 */

const headset = new URLSearchParams(location.search).get("id") ?? "";
const traces = new Traces(byId("traces"), () => Number(field("gain").value));

/**
 * The session on the page, so that a note goes to the person who is shown.
 * @type {?string}
 */
let session = null;

/** @param {Update} update */
function show({ state, bands, markers }) {
  const none = () => html("p", { class: "note" }, "No current signal.");
  refill(byId("bands"), bands, () => [bands ? energies(bands) : none()]);
  refill(byId("asymmetry"), bands, () => [bands ? asymmetries(bands) : none()]);
  for (const id of ["traces", "valence"]) byId(id).classList.toggle("old", !bands);
  traces.markers = markers;
  refill(byId("markers"), markers, () =>
    markers.map(({ time, kind, text }) =>
      html("li", {}, html("small", {}, `${timeOfDay(time)} ${words(kind)}`), text),
    ),
  );
  if (state) showState(state);
  else showNothing();
}

/** After a restart the server knows no headset, and what the page showed before must go. */
function showNothing() {
  refill(byId("status"), null, () => ["Nothing has been heard from this headset."]);
  for (const id of ["valence", "electrodes"]) refill(byId(id), null, () => [html("p", { class: "note" }, "Not known now.")]);
  for (const id of ["identity", "stream"]) refill(byId(id), null, () => []);
  showResults(byId("results"), []);
  say("participant", headset);
}

/** @param {Headset} state */
function showState(state) {
  session = state.session;
  say("participant", state.participant);
  refill(byId("identity"), state.simulated, () => [`on headset ${headset} `, simulatedTag(state.simulated)]);
  refill(byId("status"), state.message, () => [status(state)]);
  refill(byId("valence"), [state.valence, state.valenceTrend], () => valence(state));
  refill(byId("electrodes"), [state.sites, state.quality], () => [head(state, true), faults(state)]);
  showResults(byId("results"), state.results);
  const facts = [
    ["Lag", `${Math.round(1000 * state.lagSeconds)} ms from sending to result`],
    ["Losses", state.gaps ? `${count(state.gaps, "gap")}, ${count(state.missedWindows, "window")} missed` : "none"],
    ["Session", `${duration(state.sessionSeconds)}, id ${state.session.slice(0, 8)}`],
    ["Signal", `${count(state.sites.length, "channel")} at ${Number(state.rate.toFixed(2))} Hz`],
  ];
  refill(byId("stream"), facts, () => facts.flatMap(([name, value]) => [html("dt", {}, name), html("dd", {}, value)]));
}

/** @param {Headset} state */
function faults({ sites, quality }) {
  const found = quality.flatMap((word, s) => (gradeOf(word) === "good" ? [] : [`${sites[s]} ${words(word)}`]));
  return html("p", { class: "note" }, found.join(", ") || (quality.length ? "All are good." : "Not known now."));
}

/**
 * @param {string} form
 * @param {string} outcome where to say how it went
 * @param {() => Promise<string>} act
 */
function onSubmit(form, outcome, act) {
  let busy = false;
  byId(form).addEventListener("submit", async (event) => {
    event.preventDefault();
    if (busy) return;
    busy = true;
    say(outcome, "Sending…");
    say(outcome, await act().catch(sentence));
    busy = false;
  });
}

onSubmit("mark", "marked", async () => {
  /** @type {{time: string, sessions: string[], warnings: string[]}} */
  const { time, sessions, warnings } = await call("/api/markers", { headset, session, text: field("note").value });
  field("note").select();
  return [sessions.length ? `Marked at ${timeOfDay(time)}.` : "Stored.", ...warnings.map(sentence)].join(" ");
});

onSubmit("session", "begun", async () => {
  const participant = field("wearer").value;
  await call("/api/sessions", { headset, participant });
  field("wearer").value = "";
  return `A session for ${participant} has begun. Its first 30 s are the baseline.`;
});

document.title = `${headset} · affectstream`;
say("participant", headset);
fill(byId("legend"), ...legend());
if (headset === "") location.replace("/");
follow(`/api/streams/headset?${new URLSearchParams({ id: headset })}`, () => {}, {
  headset: show,
  signal: (signal) => traces.add(signal),
});
