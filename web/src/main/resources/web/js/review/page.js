import { call, persist, runJob, sentence } from "../common/api.js";
import { byId, field, fill, html, say, simulatedTag } from "../common/dom.js";
import { count, dateAndTime, duration } from "../common/format.js";
import { Chart } from "./chart.js";
import { agreement, readout, scores } from "./readout.js";
import { Trials } from "./trials.js";

/** @typedef {import("./types.js").Outline} Outline */
/** @typedef {import("./types.js").Span} Span */

const CHANNELS_AT_ONCE = 8;
const SHORTEST_SECONDS = 1;
const PLAYED_SECONDS = 20;

const id = new URLSearchParams(location.search).get("id") ?? "";
/** @type {Outline} */
let outline;
/** @type {import("./types.js").View | undefined} */
let view;
/** What is to be shown; the view follows it. @type {Span} */
let wanted = { from: 0, to: 1 };
let overlay = "";
let cursor = 0;
let playing = 0;
let loading = false;

const chart = new Chart(byId("chart"), { point: moveCursor, choose: (span) => trials.choose(span), zoom });
const trials = new Trials(id, { show, chosen: () => moveCursor(cursor), revised: describe });

/** Keeps the span's length where it can, and asks for it. @param {Span} span */
function show(span) {
  const length = Math.min(outline.seconds, Math.max(SHORTEST_SECONDS, span.to - span.from));
  const from = Math.max(0, Math.min(outline.seconds - length, span.from));
  wanted = { from, to: from + length };
  if (cursor < wanted.from || cursor > wanted.to) cursor = wanted.from;
  load();
}

function query() {
  const { from, to } = wanted;
  const choices = { id, from: `${from}`, to: `${to}`, channel: field("channels").value, name: field("name").value };
  return String(new URLSearchParams(overlay ? { ...choices, overlay } : choices));
}

/** One request at a time, and then only the newest wish, so that quick zooming queues nothing. */
async function load() {
  if (loading) return;
  loading = true;
  try {
    for (let asked = ""; asked !== query(); draw()) {
      asked = query();
      view = await persist(() => call(`/api/review/view?${asked}`));
    }
    history.replaceState(null, "", `#${wanted.from.toFixed(2)}-${wanted.to.toFixed(2)}`);
  } catch (error) {
    say("notice", sentence(error));
    overlay = field("overlay").value = "";
  }
  loading = false;
}

function draw() {
  if (!view) return;
  chart.draw(outline, view, Number(field("microvolts").value));
  say("notice", view.notice);
  say("agreement", agreement(view));
  const drawn = [...(outline.results[field("name").value] ?? []), overlay];
  say("scores", scores(outline.models.filter((model) => drawn.includes(model.id))));
  moveCursor(cursor);
}

/** @param {number} seconds */
function moveCursor(seconds) {
  cursor = seconds;
  chart.mark(cursor, trials.chosen);
  if (view) say("readout", readout(outline, view, cursor));
}

/** @param {number} factor @param {number} about the second that keeps its place */
function zoom(factor, about) {
  const kept = Math.max(factor, SHORTEST_SECONDS / (wanted.to - wanted.from));
  show({ from: about - kept * (about - wanted.from), to: about + kept * (wanted.to - about) });
}

/** @param {number} share of the view's length */
function move(share) {
  const seconds = share * (wanted.to - wanted.from);
  show({ from: wanted.from + seconds, to: wanted.to + seconds });
}

/** The cursor runs across the view, which turns like a page. */
function togglePlay() {
  say("play", playing ? "Play" : "Pause");
  if (playing) {
    cancelAnimationFrame(playing);
    playing = 0;
    return;
  }
  if (cursor >= outline.seconds) cursor = 0;
  const tooWide = wanted.to - wanted.from > outline.traceSeconds;
  if (tooWide) show({ from: cursor, to: cursor + Math.min(PLAYED_SECONDS, outline.traceSeconds) });
  let before = performance.now();
  playing = requestAnimationFrame(function frame() {
    // A tab that was out of view goes on where it was.
    const passed = Math.min(1, (performance.now() - before) / 1000);
    before = performance.now();
    moveCursor(Math.min(outline.seconds, cursor + passed * Number(field("speed").value)));
    if (cursor < wanted.from || cursor > wanted.to) show({ from: cursor, to: cursor + wanted.to - wanted.from });
    playing = requestAnimationFrame(frame);
    if (cursor >= outline.seconds) togglePlay();
  });
}

async function layOver() {
  const model = field("overlay").value;
  try {
    const wait = () => say("agreement", "Applying the second model to the whole session…");
    if (model) await runJob("/api/review/overlays", { session: id, model }, wait);
    if (model === field("overlay").value) overlay = model;
    load();
  } catch (error) {
    say("agreement", sentence(error));
  }
}

/** @param {Outline} fresh */
function describe(fresh) {
  outline = fresh;
  const { participant, headset, room, channels } = outline;
  document.title = `${participant} · Review · affectstream`;
  fill(byId("who"), `${participant} `, simulatedTag(outline.simulated));
  const signal = `${headset}, ${count(channels.length, "channel")} at ${Math.round(outline.rate)} Hz`;
  const length = `${duration(outline.seconds)}${outline.ended ? "" : " so far"}`;
  say("summary", [dateAndTime(outline.start), length, signal, room && `room ${room}`].filter(Boolean).join(" · "));
  const problems = outline.problems.filter((problem) => !problem.includes("' overlaps '"));
  say("outcome", [...outline.warnings, ...problems].map(sentence).join("\n"));
  trials.list(outline);
  draw();
}

function offerChoices() {
  const { channels, results, models } = outline;
  const option = (/** @type {string | number} */ value, /** @type {string} */ text) => html("option", { value }, text);
  const firsts = channels.map((_, c) => c).filter((c) => c % CHANNELS_AT_ONCE === 0);
  const last = (/** @type {number} */ c) => channels[Math.min(channels.length, c + CHANNELS_AT_ONCE) - 1];
  fill(byId("channels"), ...firsts.map((c) => option(c, `${channels[c]} to ${last(c)}`)));
  byId("channels").hidden = firsts.length === 1;
  const names = Object.entries(results).map(([name, ids]) => option(name, `${name} ${ids.map(short).join(", ")}`));
  fill(byId("name"), ...(names.length > 0 ? names : [option("", "none")]));
  const others = models.map((model) => option(model.id, `${model.name} ${short(model.id)}, ${model.recipe}`));
  fill(byId("overlay"), option("", models.length > 0 ? "no second model" : "no model fits"), ...others);
}

/** @param {string} model */
function short(model) {
  return model.slice(0, 6);
}

function listen() {
  const about = () => (cursor > wanted.from && cursor < wanted.to ? cursor : (wanted.from + wanted.to) / 2);
  /** @type {[string, string[], () => void][]} a button, its keys and what they do */
  const actions = [
    ["play", [" "], togglePlay],
    ["earlier", ["ArrowLeft"], () => move(-0.5)],
    ["later", ["ArrowRight"], () => move(0.5)],
    ["closer", ["+", "="], () => zoom(1 / 3, about())],
    ["farther", ["-"], () => zoom(3, about())],
    ["whole", ["0"], () => show({ from: 0, to: outline.seconds })],
  ];
  for (const [button, , action] of actions) byId(button).addEventListener("click", action);
  byId("chart").addEventListener("keydown", (event) => {
    const action = actions.find(([, keys]) => keys.includes(event.key))?.[2];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  });
  for (const choice of ["channels", "name"]) byId(choice).addEventListener("change", load);
  byId("microvolts").addEventListener("change", draw);
  byId("overlay").addEventListener("change", layOver);
  addEventListener("resize", draw);
}

try {
  describe(await persist(() => call(`/api/review?${new URLSearchParams({ id })}`)));
  offerChoices();
  listen();
  byId("review").hidden = false;
  const [from, to] = location.hash.slice(1).split("-").map(Number);
  show(from < to ? { from, to } : { from: 0, to: Infinity });
} catch (error) {
  say("summary", "");
  say("outcome", sentence(error));
}
