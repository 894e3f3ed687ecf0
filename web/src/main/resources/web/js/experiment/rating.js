import { html } from "../common/dom.js";
import { manikin } from "./manikin.js";

/** @typedef {import("../common/types.js").Procedure} Procedure */

const WORDING = {
  valence: ["How did it make you feel?", "very unpleasant", "very pleasant"],
  arousal: ["How much did it stir you?", "very calm", "very excited"],
};

/** The manikins of one trial. They take digits, arrow keys, clicks and touches. */
export class RatingForm {
  #rated;
  #button = html("button", { class: "primary", disabled: "" }, "Continue");

  /** @param {Procedure} procedure */
  constructor({ ratings, scale }) {
    this.#rated = ratings;
    const hint = html("small", {}, `Touch a figure, or press 1 to ${scale}; then Enter.`);
    const rows = ratings.map((rated) => row(rated, scale));
    this.element = html("form", { class: "screen" }, ...rows, this.#button, hint);
    this.element.addEventListener("change", () => (this.#button.disabled = !this.#complete()));
    this.element.addEventListener("submit", (event) => event.preventDefault());
  }

  /**
   * Call it once the form is on the display.
   * @param {number} seconds after which whatever has been chosen counts
   * @returns {Promise<Record<string, number>>}
   */
  async answers(seconds) {
    const done = new AbortController();
    // The row takes the focus, since a ring round one figure would suggest that answer.
    this.element.querySelector("fieldset")?.focus();
    document.addEventListener("keydown", (event) => this.#press(event), { signal: done.signal });
    await new Promise((resolve) => {
      this.element.addEventListener("submit", resolve);
      setTimeout(resolve, 1000 * seconds);
    });
    done.abort();
    return this.#chosen();
  }

  #chosen() {
    return Object.fromEntries([...new FormData(this.element)].map(([name, value]) => [name, Number(value)]));
  }

  #complete() {
    return Object.keys(this.#chosen()).length === this.#rated.length;
  }

  /** A digit answers the row in focus and moves on; arrows start from the middle. @param {KeyboardEvent} event */
  #press(event) {
    if (event.key === "Enter") {
      event.preventDefault();
      if (this.#complete()) this.element.requestSubmit();
    }
    if (event.key.startsWith("Arrow") && document.activeElement instanceof HTMLFieldSetElement) {
      event.preventDefault();
      const choices = document.activeElement.querySelectorAll("input");
      const middle = choices[(choices.length - 1) / 2];
      middle.click();
      middle.focus();
    }
    if (!/^[1-9]$/.test(event.key) || event.repeat) return;
    const rows = [...this.element.querySelectorAll("fieldset")];
    const at = Math.max(0, rows.findIndex((each) => each.contains(document.activeElement)));
    const choice = rows[at].querySelectorAll("input")[Number(event.key) - 1];
    if (!choice) return;
    choice.click();
    (rows[at + 1] ?? choice).focus();
  }
}

/** @param {"valence" | "arousal"} rated @param {number} scale */
function row(rated, scale) {
  const [question, bottom, top] = WORDING[rated];
  const choices = Array.from({ length: scale }, (_, i) =>
    html(
      "label",
      {},
      html("input", { type: "radio", name: rated, value: i + 1 }),
      manikin(rated, i / (scale - 1)),
      String(i + 1),
    ),
  );
  return html(
    "fieldset",
    { tabindex: -1 },
    html("legend", {}, question),
    html("div", { class: "choices" }, ...choices),
    html("div", { class: "ends" }, html("span", {}, bottom), html("span", {}, top)),
  );
}
