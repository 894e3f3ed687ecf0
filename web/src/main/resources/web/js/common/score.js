import { html, svg } from "./dom.js";

/** @type {Record<string, string>} */
const HELD_OUT = {
  participant: "on people it had not seen",
  trial: "on new trials of the same people",
  pooled: "on pooled trials; no cross-person figure",
};

/** A model's held-out balanced accuracy, or correlation, beside chance. @param {import("./types.js").Model} model */
export function score({ heldOut, participants }) {
  if (!heldOut) return html("div", { class: "score" }, "No held-out score: too little data");
  const { balancedAccuracy, regression, low, high, chance, cv } = heldOut;
  const value = regression?.correlation ?? balancedAccuracy ?? 0;
  const at = (/** @type {number} */ share) => `${100 * Math.max(0, share)}%`;
  const where = participants === 1 ? "on this person's held-out trials" : HELD_OUT[cv];
  return html(
    "div",
    { class: "score" },
    !!regression && "Correlation ",
    html("strong", {}, value.toFixed(2)),
    ` (${low.toFixed(2)}–${high.toFixed(2)}), chance ${chance.toFixed(2)}`,
    svg(
      "svg",
      { "aria-hidden": "true" },
      svg("rect", { class: "track", y: 5, width: "100%", height: 4 }),
      svg("rect", { class: "interval", x: at(low), y: 3, width: at(high - Math.max(0, low)), height: 8 }),
      svg("rect", { class: "chance", x: at(chance), width: 2, height: 14 }),
      svg("circle", { class: "value", cx: at(Math.min(value, 0.98)), cy: 7, r: 5 }),
    ),
    html("small", {}, low > chance ? where : `${where}; not clearly above chance`),
  );
}

/** @param {{id: string}} model */
export function reportAddress(model) {
  return `/api/models/${encodeURIComponent(model.id)}/report`;
}
