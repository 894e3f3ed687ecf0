/** A head from above, nose up, with a sign at each electrode. */
import { html, svg } from "./dom.js";

/** @typedef {"good" | "noisy" | "loose" | "unknown"} Grade */

const RADIUS = 80;
const ROWS = ["Fp", "AF", "F", "FC", "C", "CP", "P", "PO", "O"];
const TEMPORAL_ROWS = new Map([["FT", "FC"], ["T", "C"], ["TP", "CP"]]);
const NOISY = ["HUM", "WRONG_MAINS", "BLINK", "MUSCLE"];

/** Sites below the rim, by their degrees from the nose. */
const OUTER = new Map([["N", 0], ["A", 90], ["M", 118], ["CB", 148], ["I", 166]]);

/** @param {string | undefined} quality @returns {Grade} */
export function gradeOf(quality) {
  if (quality === undefined) return "unknown";
  if (quality === "GOOD") return "good";
  return NOISY.includes(quality) ? "noisy" : "loose";
}

/**
 * A sketch of the 10-10 system: Fpz, T7 and Oz lie on a circle of radius 1, and y points forward.
 * @param {string} site
 * @returns {?[number, number]} null for a channel that is no site
 */
function placeOf(site) {
  const [, region, digits] = /^([A-Za-z]+?)(z|\d+)$/.exec(site) ?? [];
  const number = digits === "z" ? 0 : Number(digits);
  const side = number % 2 === 1 ? -1 : Math.sign(number);
  const row = ROWS.indexOf(TEMPORAL_ROWS.get(region) ?? region);
  const degrees = row < 0 ? OUTER.get(region) : 18 + 18 * row;
  if (degrees === undefined || number > 10) return null;
  const [x, y] = [side * Math.sin((degrees * Math.PI) / 180), Math.cos((degrees * Math.PI) / 180)];
  if (row < 0 || number > 8) return [1.2 * x, 1.2 * y];
  const share = row % 8 === 0 ? Math.sign(number) : Math.ceil(number / 2) / 4;
  const middle = 1 - row / 4;
  return [share * x, middle + share * share * (y - middle)];
}

/** Each grade has its own shape. @param {Grade} grade @param {number} x @param {number} y @param {number} r */
function sign(grade, x, y, r) {
  const style = { class: `electrode ${grade}` };
  if (grade === "loose") {
    const d = `M${x - r} ${y - r}l${2 * r} ${2 * r}m0 ${-2 * r}l${-2 * r} ${2 * r}`;
    return svg("path", { ...style, d, "stroke-width": 0.8 * r });
  }
  if (grade === "noisy") {
    return svg("path", { ...style, d: `M${x} ${y - 1.3 * r}l${1.3 * r} ${2.3 * r}h${-2.6 * r}z` });
  }
  return svg("circle", { ...style, cx: x, cy: y, r: 0.85 * r });
}

/**
 * Each name takes the first side of its sign that is free, loose sites first; with none, it is left out.
 * @param {{site: string, x: number, y: number, grade: Grade}[]} spots
 * @param {number} size of a sign, from its middle
 */
function labels(spots, size) {
  const font = spots.length > 10 ? 10 : 12;
  const taken = spots.map(({ x, y }) => ({ x, y, across: size, down: size }));
  const loose = spots.filter((spot) => spot.grade === "loose");
  const others = spots.length <= 21 ? spots.filter((spot) => spot.grade !== "loose") : [];
  return [...loose, ...others].flatMap(({ site, x, y, grade }) => {
    const [across, down] = [0.33 * font * site.length, 0.62 * font];
    const [dx, dy] = [size + across + 1, size + down + 0.5];
    const sides = [[0, dy], [0, -dy], [dx, 0], [-dx, 0]].map(([right, lower]) => ({ x: x + right, y: y + lower, across, down }));
    // On a dense cap, a loose site's name may cover other signs, but never another name.
    const [free] = [taken, ...(grade === "loose" ? [taken.slice(spots.length)] : [])].flatMap((boxes) =>
      sides.filter((side) => boxes.every((box) => Math.abs(box.x - side.x) >= box.across + across || Math.abs(box.y - side.y) >= box.down + down)),
    );
    if (!free) return [];
    taken.push(free);
    return [svg("text", { x: free.x, y: free.y + 0.35 * font, "font-size": font }, site)];
  });
}

/** @param {import("./types.js").Headset} headset @param {boolean} labelled */
export function head({ sites, quality }, labelled) {
  const size = Math.min(labelled ? 8 : 13, (labelled ? 26 : 50) / Math.sqrt(sites.length));
  const spots = sites.flatMap((site, s) => {
    const place = placeOf(site);
    return place ? [{ site, x: RADIUS * place[0], y: -RADIUS * place[1], grade: gradeOf(quality[s]) }] : [];
  });
  const signs = spots.map(({ grade, x, y }) => sign(grade, x, y, grade === "loose" ? 1.2 * size : size));
  if (labelled) signs.push(...labels(spots, size));
  return svg(
    "svg",
    { class: "head", viewBox: "-112 -120 224 228", "aria-hidden": "true" },
    svg("path", { class: "outline", d: "M-16-98L0-117 16-98M-99-16c-14-4-14 36 0 32M99-16c14-4 14 36 0 32" }),
    svg("circle", { class: "outline", r: 100 }),
    ...signs,
  );
}

export function legend() {
  /** @type {[Grade, string][]} */
  const meanings = [
    ["good", "good"],
    ["noisy", "hum, blink or muscle"],
    ["loose", "loose, flat or saturated"],
    ["unknown", "not known now"],
  ];
  return meanings.map(([grade, meaning]) =>
    html("span", {}, svg("svg", { viewBox: "-12 -12 24 24" }, sign(grade, 0, 0, 8)), meaning),
  );
}
