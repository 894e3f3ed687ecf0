import { fill, svg } from "../common/dom.js";
import { fitted } from "../common/paths.js";
import { markersLane, powerLane, probabilityLane, qualityLane, signalLane, valenceLanes } from "./lanes.js";

/** @typedef {import("./types.js").Span} Span */

const LEFT = 56;
const AXIS = 20;
const TITLE = 22;
const LEGEND = 14;
const NARROW = 560;
const TICK_SECONDS = [0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21600, 86400];
const LEAST_DRAG_PIXELS = 4;

/** As "1:05:09", "5:09" or "0:09.5". @param {number} seconds */
export function clock(seconds) {
  const tenths = Math.round(10 * seconds);
  const [hours, minutes] = [Math.floor(tenths / 36000), Math.floor(tenths / 600) % 60];
  const rest = `${tenths % 600 < 100 ? "0" : ""}${(tenths % 600) / 10}`;
  return hours > 0 ? `${hours}:${String(minutes).padStart(2, "0")}:${rest}` : `${minutes}:${rest}`;
}

/** All lanes on one time axis, with a cursor and a chosen stretch. */
export class Chart {
  #holder;
  #cursor = svg("line", { class: "cursor", y2: "100%" });
  #chosen = svg("rect", { class: "chosen", height: "100%" });
  /** @type {Span} */
  #shown = { from: 0, to: 1 };

  /**
   * @param {HTMLElement} holder
   * @param {{point: (seconds: number) => void, choose: (span: Span) => void, zoom: (factor: number, about: number) => void}} on
   */
  constructor(holder, on) {
    this.#holder = holder;
    /** @type {?PointerEvent} */
    let down = null;
    const dragged = (/** @type {PointerEvent} */ event) => down && Math.abs(event.clientX - down.clientX) >= LEAST_DRAG_PIXELS;
    holder.addEventListener("pointerdown", (event) => {
      down = event;
      holder.setPointerCapture(event.pointerId);
    });
    holder.addEventListener("pointermove", (event) => {
      if (!down || !dragged(event)) return;
      const ends = [this.#secondsAt(down), this.#secondsAt(event)];
      on.choose({ from: Math.min(...ends), to: Math.max(...ends) });
    });
    holder.addEventListener("pointerup", (event) => {
      if (down && !dragged(event)) on.point(this.#secondsAt(event));
      down = null;
    });
    holder.addEventListener("pointercancel", () => (down = null));
    holder.addEventListener("wheel", (event) => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      on.zoom(Math.exp(Math.max(-0.4, Math.min(0.4, event.deltaY / 100))), this.#secondsAt(event));
    });
  }

  /** @param {import("./types.js").Outline} outline @param {import("./types.js").View} view @param {number} microvolts */
  draw(outline, view, microvolts) {
    this.#shown = view;
    const width = this.#width();
    const x = (/** @type {number} */ seconds) => this.#pixelsAt(seconds);
    const lanes = [
      markersLane(outline, view, x),
      signalLane(outline, view, x, microvolts),
      qualityLane(view, x),
      powerLane(view, x),
      probabilityLane(view, x),
      ...valenceLanes(view, x),
    ];
    let top = AXIS;
    const parts = lanes.flatMap((lane) => {
      const narrow = width < NARROW && lane.legend.length > 0;
      top += lane.title ? TITLE + (narrow ? LEGEND : 0) : 3;
      const start = top;
      top += lane.height;
      const labels = lane.labels.map(([text, y]) =>
        svg("text", { x: LEFT - 6, y: start + y + 4, "text-anchor": "end" }, fitted(text, LEFT - 6)),
      );
      // An inner picture cuts off whatever reaches beyond the view.
      const plot = svg("svg", { x: LEFT, y: start, width, height: lane.height }, ...lane.shapes);
      return [lane.title !== "" && heading(lane, start - 6, narrow), ...labels, plot];
    });
    const step = TICK_SECONDS.find((seconds) => x(view.from + seconds) >= 70) ?? 86400;
    const first = Math.ceil(view.from / step - 1e-9);
    const ticks = Array.from({ length: Math.floor(view.to / step) - first + 1 }, (_, i) => (first + i) * step);
    const axis = ticks.flatMap((seconds) => [
      svg("line", { class: "rule", x1: x(seconds), x2: x(seconds), y1: 4, y2: top }),
      svg("text", { class: "tick", x: x(seconds) + 3, y: 13 }, clock(seconds)),
    ]);
    const across = { x: LEFT, width, height: top };
    const marks = svg("svg", across, this.#chosen, this.#cursor);
    fill(this.#holder, svg("svg", { height: top + 2 }, svg("svg", across, ...axis), ...parts, marks));
    Object.assign(this.#holder.dataset, { from: view.from, to: view.to });
  }

  /** @param {number} seconds @param {?Span} chosen */
  mark(seconds, chosen) {
    for (const end of ["x1", "x2"]) this.#cursor.setAttribute(end, String(this.#pixelsAt(seconds)));
    // A stretch that fills the view would only tint it.
    const part = chosen && (chosen.from > this.#shown.from + 0.01 || chosen.to < this.#shown.to - 0.01);
    const [left, right] = part ? [this.#pixelsAt(chosen.from), this.#pixelsAt(chosen.to)] : [0, 0];
    this.#chosen.setAttribute("x", String(left));
    this.#chosen.setAttribute("width", String(Math.max(0, right - left)));
  }

  #width() {
    return Math.max(1, this.#holder.clientWidth - LEFT);
  }

  /** @param {number} seconds */
  #pixelsAt(seconds) {
    return ((seconds - this.#shown.from) / (this.#shown.to - this.#shown.from)) * this.#width();
  }

  /** @param {MouseEvent} event */
  #secondsAt(event) {
    const share = (event.clientX - this.#holder.getBoundingClientRect().left - LEFT) / this.#width();
    return this.#shown.from + Math.max(0, Math.min(1, share)) * (this.#shown.to - this.#shown.from);
  }
}

/** @param {import("./lanes.js").Lane} lane @param {number} y @param {boolean} narrow puts the legend on a line of its own */
function heading({ title, legend }, y, narrow) {
  /** @type {(k: number) => Record<string, number>} */
  const place = (k) => (narrow && k === 0 ? { x: 0, y } : { dx: narrow ? 6 : 12 });
  const keys = legend.flatMap(([words, fill], k) => [svg("tspan", { ...place(k), fill }, "■ "), svg("tspan", {}, words)]);
  return svg("text", narrow ? { x: 0, y: y - LEGEND } : { x: LEFT, y }, svg("tspan", { class: "title" }, title), ...keys);
}
