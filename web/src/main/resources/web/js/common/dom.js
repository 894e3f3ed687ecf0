/** Builds elements. Strings always become text, so nobody's id or note can become markup. */

/** @typedef {Node | string | null | false} Child */
/** @typedef {Record<string, string | number>} Attributes */

/**
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T} tag
 * @param {Attributes} [attributes]
 * @param {Child[]} children
 */
export function html(tag, attributes = {}, ...children) {
  return dress(document.createElement(tag), attributes, children);
}

/**
 * @param {keyof SVGElementTagNameMap} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function svg(tag, attributes, ...children) {
  return dress(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
function dress(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  fill(element, ...children);
  return element;
}

/** @param {Element} element @param {Child[]} children */
export function fill(element, ...children) {
  element.replaceChildren(...children.filter((child) => child !== null && child !== false));
}

/** @type {WeakMap<Element, string>} */
const drawnFrom = new WeakMap();

/**
 * Fills the element only if the data has changed, which spares focus, selection and screen readers.
 * @param {Element} element
 * @param {unknown} data
 * @param {() => Child[]} draw
 */
export function refill(element, data, draw) {
  const key = JSON.stringify(data);
  if (drawnFrom.get(element) !== key) fill(element, ...draw());
  drawnFrom.set(element, key);
}

/** @param {string} id */
export function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has no #${id}`);
  return element;
}

/** @param {string} id of an input or a select */
export function field(id) {
  return /** @type {HTMLInputElement} */ (byId(id));
}

/** Shows the text in an element that is hidden without one. @param {string} id @param {string} text */
export function say(id, text) {
  const element = byId(id);
  if (element.textContent !== text) element.textContent = text;
  element.hidden = text === "";
}

/**
 * @param {string[]} header a name that starts with # heads a column of numbers
 * @param {(Child | Child[])[][]} rows
 */
export function table(header, rows) {
  const style = (/** @type {number} */ c) => ({ class: header[c].startsWith("#") ? "number" : "" });
  const names = header.map((name, c) => html("th", style(c), name.replace(/^#/, "")));
  const lines = rows.map((row) =>
    html("tr", {}, ...row.map((cell, c) => html("td", style(c), ...[cell].flat()))),
  );
  return html("table", {}, html("thead", {}, html("tr", {}, ...names)), html("tbody", {}, ...lines));
}

/** @param {boolean} simulated */
export function simulatedTag(simulated) {
  return simulated && html("span", { class: "tag" }, "simulated");
}
