/** Our own drawings for a self-assessment scale, after the idea of Bradley and Lang (1994). */
import { svg } from "../common/dom.js";

/** @param {"valence" | "arousal"} rated @param {number} level from 0 at the scale's bottom to 1 at its top */
export function manikin(rated, level) {
  return svg(
    "svg",
    { class: "manikin", viewBox: "0 0 100 124", "aria-hidden": "true" },
    svg("path", { d: "M14 120V92q0-26 26-26h20q26 0 26 26v28z" }),
    svg("circle", { cx: 50, cy: 36, r: 32 }),
    ...(rated === "valence" ? mood(2 * level - 1) : stir(level)),
  );
}

/** From a frown to a smile. @param {number} joy from -1 to 1 */
function mood(joy) {
  const worry = 5 * Math.max(0, -joy);
  return [
    eyes(3),
    svg("path", { class: "open", d: `M32 ${21 - joy}l11 ${-worry}M68 ${21 - joy}l-11 ${-worry}` }),
    svg("path", { class: "open", d: `M34 ${50 - 4 * joy}q16 ${20 * joy} 32 0` }),
  ];
}

/** From shut eyes and a dot in the chest to wide eyes and a burst. @param {number} level */
function stir(level) {
  const rays = Array.from({ length: 20 }, (_, i) => {
    const reach = i % 2 === 0 ? 2.5 + 21 * level : 2.5 + 8 * level;
    const angle = (i * Math.PI) / 10;
    return `${50 + 1.2 * reach * Math.sin(angle)},${94 + reach * Math.cos(angle)}`;
  });
  return [
    level === 0 ? svg("path", { class: "open", d: "M33 31q5 4 10 0M57 31q5 4 10 0" }) : eyes(1.5 + 4 * level),
    svg("path", { class: "open", d: "M41 51h18" }),
    svg("polygon", { class: "solid", points: rays.join(" ") }),
  ];
}

/** @param {number} r */
function eyes(r) {
  return svg("g", { class: "solid" }, svg("circle", { cx: 38, cy: 31, r }), svg("circle", { cx: 62, cy: 31, r }));
}
