/** The lanes of the review's chart. Each is drawn from its own top, against the shared time axis. */

import { svg } from "../common/dom.js";
import { duration } from "../common/format.js";
import { band, depths, fitted, line } from "../common/paths.js";

/** @typedef {import("./types.js").View} View */
/** @typedef {import("./types.js").Outline} Outline */
/** @typedef {import("../common/paths.js").Scale} Scale */
/** @typedef {[string, string]} Key a legend's words and colour */

/**
 * @typedef {object} Lane
 * @property {string} title
 * @property {number} height
 * @property {Key[]} legend
 * @property {[string, number][]} labels beside the plot, each with its distance from the top
 * @property {Element[]} shapes
 */

const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#b05c8c", "#b57c00", "#3d8fc0", "#333333"];
const CHANNEL = 26;
const ROW = 20;
const PLOT = 78;

/** @param {Outline} outline @param {View} view @param {Scale} x @returns {Lane} */
export function markersLane({ trials, marks }, { from, to }, x) {
  const inView = (/** @type {import("./types.js").Span} */ span) => span.to >= from && span.from <= to;
  const shown = trials.filter(inView).toSorted((a, b) => a.from - b.from || b.to - a.to);
  const rows = depths(shown).map((depth) => Math.min(2, depth));
  const foot = ROW * (Math.max(0, ...rows) + 1);
  const boxes = shown.flatMap((trial, t) => {
    const left = x(Math.max(from, trial.from));
    const width = Math.max(1, x(Math.min(to, trial.to)) - left);
    const style = trial.label === "baseline" ? "trial rest" : "trial";
    return [
      svg("rect", { class: style, x: left, y: ROW * rows[t], width, height: ROW }, svg("title", {}, trial.label)),
      svg("text", { class: "name", x: left + 4, y: ROW * rows[t] + 14 }, fitted(trial.label, width - 4)),
    ];
  });
  const near = marks.filter(inView);
  const flags = near.flatMap((mark, m) => {
    const left = x(Math.max(from, mark.from));
    const d = `M${left} ${foot + 2}v${ROW - 3}H${Math.max(left, x(mark.to))}`;
    return [
      svg("path", { class: `mark ${mark.kind}`, fill: "none", d }, svg("title", {}, mark.text)),
      svg("text", { x: left + 4, y: foot + 14 }, fitted(mark.text, x(near[m + 1]?.from ?? to) - left - 4)),
    ];
  });
  /** @type {[string, number][]} */
  const labels = [["trials", ROW / 2], ["notes", foot + ROW / 2]];
  return { title: "", height: foot + ROW, legend: [], labels, shapes: [...boxes, ...flags] };
}

/** @param {Outline} outline @param {View} view @param {Scale} x @param {number} microvolts of one channel's lane @returns {Lane} */
export function signalLane({ traceSeconds }, { channels, traces, bands }, x, microvolts) {
  const shapes = channels.flatMap((_, c) => {
    const middle = CHANNEL * (c + 0.5);
    const reach = traces ? 1.5 : 0.5;
    const y = (/** @type {number} */ value) => middle - CHANNEL * Math.max(-reach, Math.min(reach, value / microvolts));
    const grades = [...bands.grades[c].matchAll(/n+|x+/g)].map(({ 0: run, index }) => {
      const left = x(bands.seconds[index] - bands.step / 2);
      const width = Math.max(1, x(bands.seconds[index + run.length - 1] + bands.step / 2) - left);
      return svg("rect", { class: `grade-${run[0]}`, x: left, y: CHANNEL * c, width, height: CHANNEL });
    });
    if (!traces) {
      const below = bands.amplitude[c].map((value) => value && -value);
      const d = band(bands.seconds, below, bands.amplitude[c], bands.step, x, y);
      return [...grades, svg("path", { class: "amplitude", d })];
    }
    const times = traces.low[c].map((_, i) => traces.from + i * traces.step);
    return [...grades, svg("path", { class: "trace", d: band(times, traces.low[c], traces.high[c], traces.step, x, y) })];
  });
  return {
    title: traces ? "Signal above 0.5 Hz" : `Amplitude; the signal shows within ${duration(Math.floor(traceSeconds))}`,
    height: CHANNEL * channels.length,
    legend: [["hum, blink or muscle", "#e6c26e"], ["unusable", "#e08a50"]],
    labels: channels.map((name, c) => [name, CHANNEL * (c + 0.5)]),
    shapes: shapes.toSorted((a, b) => Number(b.tagName === "rect") - Number(a.tagName === "rect")),
  };
}

/** @param {View} view @param {Scale} x @returns {Lane} */
export function qualityLane({ bands }, x) {
  const height = 14;
  const floor = bands.usable.map(() => 0);
  const d = band(bands.seconds, floor, bands.usable, bands.step, x, (share) => height * (1 - share));
  return { title: "", height, legend: [], labels: [["usable", height / 2]], shapes: [svg("path", { class: "usable", d })] };
}

/** @param {View} view @param {Scale} x @returns {Lane} */
export function powerLane({ bands }, x) {
  const known = Object.values(bands.power).flat().filter((value) => value !== null);
  const [low, high] = known.length > 0 ? [Math.floor(Math.min(...known)), Math.ceil(Math.max(...known)) + 1] : [0, 1];
  const y = (/** @type {number} */ value) => (PLOT * (high - value)) / (high - low);
  const series = Object.entries(bands.power);
  return {
    title: "Band power, dB",
    height: PLOT,
    legend: series.map(([name], s) => [name, COLOURS[s]]),
    labels: [[String(high), 6], [String(low).replace("-", "−"), PLOT - 4]],
    shapes: series.map(([, values], s) => curve(line(bands.seconds, values, bands.step, x, y), COLOURS[s], "")),
  };
}

/** The second model is dashed, and a class has one colour in both. @param {View} view @param {Scale} x @returns {Lane} */
export function probabilityLane({ model, overlay }, x) {
  const labels = [...new Set([model, overlay].flatMap((each) => Object.keys(each?.probabilities ?? {})))];
  const colour = (/** @type {string} */ label) => COLOURS[labels.indexOf(label) % COLOURS.length];
  const y = (/** @type {number} */ value) => 2 + (PLOT - 4) * (1 - value);
  const shapes = [model, overlay].flatMap((each, m) =>
    Object.entries(each?.probabilities ?? {}).map(([label, values]) =>
      curve(line(each?.seconds ?? [], values, each?.step ?? 1, x, y), colour(label), m ? "second" : ""),
    ),
  );
  return {
    title: labels.length > 0 ? "Probabilities" : "No model's results; lay one over to see some",
    height: labels.length > 0 ? PLOT : 0,
    legend: labels.map((label) => [label, colour(label)]),
    labels: labels.length > 0 ? [["1", 6], ["0", PLOT - 4]] : [],
    shapes,
  };
}

/** @param {View} view @param {Scale} x @returns {Lane[]} none for a model without valence */
export function valenceLanes({ model, overlay }, x) {
  if (![model, overlay].some((each) => each?.valence.some((value) => value !== null))) return [];
  const y = (/** @type {number} */ value) => 2 + ((PLOT - 4) * (1 - value)) / 2;
  const path = (/** @type {import("./types.js").Curves} */ each, /** @type {"valence" | "smoothedValence"} */ name) =>
    line(each.seconds, each[name], each.step, x, y);
  /** @type {Key[]} */
  const legend = [["smoothed", COLOURS[0]], ["each window", "#a6cee4"]];
  const shapes = [
    svg("line", { class: "rule", x2: "100%", y1: y(0), y2: y(0) }),
    curve(path(model, "valence"), COLOURS[0], "faint"),
    curve(path(model, "smoothedValence"), COLOURS[0], "valence"),
  ];
  if (overlay) {
    legend.push(["the second model, dashed", COLOURS[1]]);
    shapes.push(curve(path(overlay, "smoothedValence"), COLOURS[1], "second"));
  }
  return [{ title: "Valence", height: PLOT, legend, labels: [["+1", 6], ["0", y(0)], ["−1", PLOT - 4]], shapes }];
}

/** @param {string} d @param {string} stroke @param {string} style */
function curve(d, stroke, style) {
  return svg("path", { class: `curve ${style}`, d, stroke });
}
