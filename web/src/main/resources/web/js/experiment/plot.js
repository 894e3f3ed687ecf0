import { svg } from "../common/dom.js";
import { signed } from "../common/format.js";

const [LEFT, TOP, WIDTH, HEIGHT] = [52, 10, 320, 230];

/**
 * Bland and Altman's plot: each difference against the mean of the pair, with the limits of agreement.
 * @param {import("./types.js").Agreement} agreement
 * @param {number} scale the top of the rating scale
 */
export function blandAltman({ pairs, bias, low, high }, scale) {
  const heights = [...pairs.map((pair) => pair.rating - pair.norm), low ?? 0, high ?? 0];
  const reach = Math.ceil(Math.max(...heights.map(Math.abs)) + 0.2);
  const x = (/** @type {number} */ mean) => LEFT + (WIDTH * (mean - 0.75)) / (scale - 0.5);
  const y = (/** @type {number} */ difference) => TOP + (HEIGHT * (reach - difference)) / (2 * reach);

  /** @param {string} style @param {?number} level @param {string} name @param {number} nudge keeps labels apart */
  const rule = (style, level, name, nudge) =>
    level === null
      ? []
      : [
          svg("path", { class: style, d: `M${LEFT} ${y(level)}h${WIDTH}` }),
          svg("text", { x: LEFT + WIDTH + 6, y: y(level) + 4 + nudge }, name),
        ];
  const apart = Math.max(0, 13 - (y(bias ?? 0) - y(high ?? 0)));
  const centred = { "text-anchor": "middle" };
  return svg(
    "svg",
    { class: "plot", viewBox: "0 0 440 284", role: "img", "aria-label": "Bland-Altman plot of ratings and norms" },
    svg("rect", { class: "frame", x: LEFT, y: TOP, width: WIDTH, height: HEIGHT }),
    ...rule("zero", 0, "", 0),
    ...rule("limit", high, "+1.96 SD", -apart),
    ...rule("bias", bias, "bias", 0),
    ...rule("limit", low, "−1.96 SD", apart),
    ...[-reach, 0, reach].map((tick) =>
      svg("text", { x: LEFT - 6, y: y(tick) + 4, "text-anchor": "end" }, signed(tick).replace(".00", "")),
    ),
    ...Array.from({ length: scale }, (_, i) => svg("text", { ...centred, x: x(i + 1), y: 257 }, String(i + 1))),
    svg("text", { ...centred, x: LEFT + WIDTH / 2, y: 277 }, "Mean of rating and norm (scale points)"),
    svg("text", { ...centred, transform: `translate(14 ${y(0)}) rotate(-90)` }, "Rating − norm (scale points)"),
    ...pairs.map(({ stimulus, norm, rating }) =>
      svg("circle", { cx: x((norm + rating) / 2), cy: y(rating - norm), r: 5 }, svg("title", {}, stimulus)),
    ),
  );
}
