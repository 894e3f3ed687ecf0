import uPlot from "/vendor/uplot.js";

/**
 * @typedef {object} Signal
 * @property {string} session
 * @property {number} start seconds into the session
 * @property {number} time the same instant, in milliseconds since 1970
 * @property {number} rate points a second
 * @property {string[]} channels
 * @property {(?number)[][]} microvolts shape [channels][points]
 */

const SECONDS = 10;
const LANE_PIXELS = 40;
const MOST_PIXELS = 900;
const AXIS = { stroke: "#566170", font: "12px system-ui, sans-serif", grid: { stroke: "#e8ecf0", width: 1 } };

/** The last seconds of each channel, one lane a channel, with a line at each marker. */
export class Traces {
  /** @type {Signal[]} */
  #pieces = [];
  /** @type {uPlot | undefined} */
  #plot;
  #pending = false;
  #holder;
  #laneMicrovolts;

  /** @type {import("../common/types.js").Mark[]} */
  markers = [];

  /** @param {HTMLElement} holder @param {() => number} laneMicrovolts */
  constructor(holder, laneMicrovolts) {
    this.#holder = holder;
    this.#laneMicrovolts = laneMicrovolts;
  }

  /** @param {Signal} signal */
  add(signal) {
    const last = this.#pieces.at(-1);
    if (last && (last.session !== signal.session || last.channels.length !== signal.channels.length)) {
      this.#plot?.destroy();
      this.#plot = undefined;
      this.#pieces = [];
    } else if (last && signal.start <= last.start) {
      return;
    }
    this.#pieces = [...this.#pieces.filter((piece) => endOf(piece) > endOf(signal) - SECONDS), signal];
    if (!this.#pending) requestAnimationFrame(() => this.#draw());
    this.#pending = true;
  }

  #draw() {
    this.#pending = false;
    const latest = this.#pieces[this.#pieces.length - 1];
    const plot = (this.#plot ??= new uPlot(this.#options(latest.channels), [], this.#holder));
    if (plot.width !== this.#holder.clientWidth) {
      plot.setSize({ width: this.#holder.clientWidth, height: plot.height });
    }
    const lanes = latest.channels.map((_, c) => this.#lane(c));
    const times = this.#joined(
      (piece) => piece.microvolts[0].map((_, i) => piece.start + i / piece.rate - endOf(latest)),
      (before) => endOf(before) - endOf(latest),
    );
    plot.setData([times, ...lanes]);
  }

  /** About its own mean, as electrodes have offsets far larger than the signal. @param {number} c */
  #lane(c) {
    const points = this.#joined((piece) => piece.microvolts[c], () => null);
    const known = points.filter((point) => point !== null);
    const mean = known.reduce((sum, point) => sum + point, 0) / known.length;
    const scale = this.#laneMicrovolts();
    const clipped = (/** @type {number} */ lanes) => Math.max(-2, Math.min(2, lanes));
    return points.map((point) => (point === null ? null : clipped((point - mean) / scale) - c));
  }

  /**
   * The pieces' values end to end, with one more wherever samples were lost.
   * @template T
   * @param {(piece: Signal) => T[]} valuesOf
   * @param {(before: Signal) => T} atGap
   */
  #joined(valuesOf, atGap) {
    return this.#pieces.flatMap((piece, p) => {
      const before = this.#pieces[p - 1];
      const gap = before && piece.start - endOf(before) > 0.5 / piece.rate;
      return gap ? [atGap(before), ...valuesOf(piece)] : valuesOf(piece);
    });
  }

  /** @param {string[]} channels @returns {uPlot.Options} */
  #options(channels) {
    return {
      width: this.#holder.clientWidth,
      height: Math.min(MOST_PIXELS, LANE_PIXELS * (channels.length + 1)) + 40,
      legend: { show: false },
      cursor: { show: false },
      pxAlign: false,
      scales: { x: { time: false, range: [-SECONDS, 0] }, y: { range: [-channels.length, 1] } },
      axes: [
        { ...AXIS, size: 32, values: (_, ticks) => ticks.map((t) => (t === 0 ? "now" : `−${-t} s`)) },
        { ...AXIS, splits: () => channels.map((_, c) => -c), values: () => channels },
      ],
      series: [{}, ...channels.map(() => ({ stroke: "#1b2430", width: 0.8, points: { show: false } }))],
      hooks: { draw: [(plot) => this.#drawMarkers(plot)] },
    };
  }

  /** @param {uPlot} plot */
  #drawMarkers(plot) {
    const { ctx, bbox } = plot;
    const latest = this.#pieces[this.#pieces.length - 1];
    const now = latest.time + 1000 * (endOf(latest) - latest.start);
    ctx.save();
    ctx.fillStyle = "#b84a00";
    ctx.font = `${12 * devicePixelRatio}px system-ui, sans-serif`;
    ctx.textAlign = "left";
    ctx.textBaseline = "top";
    for (const marker of this.markers) {
      const seconds = (Date.parse(marker.time) - now) / 1000;
      if (seconds < -SECONDS || seconds > 0) continue;
      const x = plot.valToPos(seconds, "x", true);
      ctx.fillRect(x, bbox.top, 1.5 * devicePixelRatio, bbox.height);
      ctx.fillText(marker.text.slice(0, 30), x + 5 * devicePixelRatio, bbox.top);
    }
    ctx.restore();
  }
}

/** @param {Signal} piece */
function endOf(piece) {
  return piece.start + piece.microvolts[0].length / piece.rate;
}
