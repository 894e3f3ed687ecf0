/** Band energies and asymmetry, as tables of numbers tinted by their size. */
import { html } from "../common/dom.js";
import { naturally, signed } from "../common/format.js";
import { gradeOf } from "../common/head.js";

/** @typedef {import("../common/types.js").Bands} Bands */

const BANDS = [["delta", "0.5–4"], ["theta", "4–8"], ["alpha", "8–13"], ["beta", "13–30"], ["gamma", "30–48.5"]];
const BLUE = "0 114 178";
const ORANGE = "230 159 0";

/** The tint is deepest at 1000 µV², on a logarithmic scale from 1. @param {Bands} bands */
export function energies({ sites, quality, power }) {
  return heat(sites, (band, _, s) => {
    const value = power[band]?.[s];
    if (value === undefined || gradeOf(quality[s]) === "loose") return html("td", {}, "–");
    return tinted(value.toFixed(value < 100 ? 1 : 0), BLUE, Math.log10(value) / 3);
  });
}

/** @param {Bands} bands */
export function asymmetries({ asymmetry }) {
  const pairs = Object.keys(asymmetry.alpha ?? {}).sort(naturally);
  if (pairs.length === 0) return html("p", { class: "note" }, "No left/right pair is usable.");
  return heat(pairs, (band, pair) => {
    const value = asymmetry[band]?.[pair];
    if (value === undefined) return html("td", {}, "–");
    return tinted(signed(value), value > 0 ? BLUE : ORANGE, Math.abs(value) / 2);
  });
}

/** @param {string[]} rows @param {(band: string, row: string, index: number) => HTMLElement} cell */
function heat(rows, cell) {
  const names = BANDS.map(([band, hertz]) => html("th", {}, band, html("small", {}, hertz)));
  const lines = rows.map((row, r) =>
    html("tr", {}, html("th", { scope: "row" }, row), ...BANDS.map(([band]) => cell(band, row, r))),
  );
  const top = html("thead", {}, html("tr", {}, html("th", {}, "Band", html("small", {}, "Hz")), ...names));
  return html("table", { class: "heat" }, top, html("tbody", {}, ...lines));
}

/** @param {string} text @param {string} colour @param {number} depth from 0 to 1 */
function tinted(text, colour, depth) {
  const cell = html("td", {}, text);
  cell.style.background = `rgb(${colour} / ${0.04 + 0.5 * Math.max(0, Math.min(1, depth))})`;
  return cell;
}
