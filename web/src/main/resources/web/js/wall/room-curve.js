import { svg } from "../common/dom.js";
import { band, depths, fitted, line } from "../common/paths.js";

/**
 * Times are seconds since 1970.
 * @typedef {object} Room
 * @property {string} room
 * @property {boolean} simulated
 * @property {number} headsets
 * @property {number} now
 * @property {?{people: number, usable: number, shares: Record<string, number>, evidence: ?string}} latest
 * @property {{time: number, valence: ?number, low: ?number, high: ?number}[]} curve
 * @property {number} late
 * @property {{scene: string, from: number, to: ?number}[]} scenes
 */

const [LEFT, TOP, FLOOR] = [26, 34, 180];
const NAME_ROW = 16;

/** The mean valence with its band, under the scenes. It shows one to five minutes. @param {Room} room @param {number} width */
export function roomCurve({ curve, scenes, now, latest }, width) {
  const first = curve.find((point) => point.valence !== null)?.time ?? now;
  const minutes = Math.max(1, Math.min(5, Math.ceil((now - Math.min(first, scenes[0]?.from ?? now)) / 60)));
  const start = now - 60 * minutes;
  const x = (/** @type {number} */ time) => LEFT + (Math.max(0, time - start) / (now - start)) * (width - LEFT - 2);
  const y = (/** @type {number} */ value) => TOP + ((1 - Math.max(-1, Math.min(1, value))) / 2) * (FLOOR - TOP);
  const shown = curve.filter((point) => point.time >= start);
  // A second's windows start within it and last about 2 s, so they are drawn where they end.
  const times = shown.map((point) => Math.min(now, point.time + 2));
  const column = (/** @type {"valence" | "low" | "high"} */ name) => shown.map((point) => point[name]);
  const spans = scenes
    .map((scene) => ({ ...scene, running: scene.to === null, to: scene.to ?? Infinity }))
    .filter((span) => span.to > start && span.from <= now + 2);
  const rows = depths(spans);
  const tick = minutes <= 2 ? 15 : 60;
  const ticks = Array.from({ length: (60 * minutes) / tick }, (_, i) => i * tick);
  return svg(
    "svg",
    {
      class: latest && latest.evidence !== "ABOVE_CHANCE" ? "curve unproven" : "curve",
      role: "img",
      "aria-label": "The room's mean valence over the last minutes, with its 95 % interval",
    },
    ...spans.flatMap((span, s) => {
      const [left, top] = [x(Math.min(now, span.from)), NAME_ROW * Math.min(3, rows[s])];
      const across = x(Math.min(now, span.to)) - left;
      const innermost = span.running && !spans.slice(s + 1).some((other) => other.running);
      return [
        svg("rect", { class: innermost ? "scene running" : "scene", x: left, y: top, width: across, height: FLOOR - top }),
        svg("text", { class: "name", x: left + 5, y: top + 13 }, fitted(span.scene, across - 5)),
      ];
    }),
    ...[1, 0, -1].flatMap((value) => [
      svg("line", { class: value === 0 ? "zero" : "rule", x1: LEFT, x2: width, y1: y(value), y2: y(value) }),
      svg("text", { x: LEFT - 6, y: y(value) + 4, "text-anchor": "end" }, ["−1", "0", "+1"][value + 1]),
    ]),
    ...ticks.map((ago) =>
      svg(
        "text",
        { x: x(now - ago), y: FLOOR + 15, "text-anchor": ago === 0 ? "end" : "middle" },
        ago === 0 ? "now" : `−${tick < 60 ? `${ago} s` : `${ago / 60} min`}`,
      ),
    ),
    svg("path", { class: "band", d: band(times, column("low"), column("high"), 1, x, y) }),
    svg("path", { class: "mean", d: line(times, column("valence"), 1, x, y) }),
  );
}
