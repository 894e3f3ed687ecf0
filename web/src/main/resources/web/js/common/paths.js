/** SVG paths through points, which break where a value is missing or time jumps. */

/** @typedef {(value: number) => number} Scale from a value to pixels */

/**
 * The indexes of each unbroken run.
 * @param {number[]} times
 * @param {(?number)[]} values
 * @param {number} step the usual distance between two times
 */
function runs(times, values, step) {
  /** @type {number[][]} */
  const found = [];
  times.forEach((time, i) => {
    if (values[i] === null) return;
    if (i === 0 || values[i - 1] === null || time - times[i - 1] > 1.6 * step) found.push([]);
    found[found.length - 1].push(i);
  });
  return found;
}

/** @param {number} x @param {number} y */
function point(x, y) {
  return `${x.toFixed(1)},${y.toFixed(1)}`;
}

/** @param {number[]} times @param {(?number)[]} values @param {number} step @param {Scale} x @param {Scale} y */
export function line(times, values, step, x, y) {
  return runs(times, values, step)
    .map((run) => `M${run.map((i) => point(x(times[i]), y(values[i] ?? 0))).join(" ")}h0`)
    .join("");
}

/**
 * @param {number[]} times
 * @param {(?number)[]} low
 * @param {(?number)[]} high
 * @param {number} step
 * @param {Scale} x
 * @param {Scale} y
 */
export function band(times, low, high, step, x, y) {
  const edge = (/** @type {number[]} */ run, /** @type {(?number)[]} */ values) =>
    run.map((i) => point(x(times[i]), y(values[i] ?? 0))).join(" ");
  return runs(times, low, step)
    .map((run) => `M${edge(run, high)} ${edge(run.toReversed(), low)}Z`)
    .join("");
}

/** Cut to fit a width in pixels, going by an average letter. @param {string} text @param {number} pixels */
export function fitted(text, pixels) {
  const letters = [...text];
  const room = Math.floor(pixels / 7.5);
  if (letters.length <= room) return text;
  return room < 3 ? "" : `${letters.slice(0, room - 1).join("")}…`;
}

/**
 * For each span, in the order of their starts, how many others lie around it.
 * @param {{from: number, to: number}[]} spans
 */
export function depths(spans) {
  /** @type {number[]} */
  const ends = [];
  return spans.map(({ from, to }) => {
    const free = ends.findIndex((end) => end <= from + 0.1);
    const depth = free < 0 ? ends.length : free;
    ends[depth] = to;
    return depth;
  });
}
