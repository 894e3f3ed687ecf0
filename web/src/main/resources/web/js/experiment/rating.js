import { html } from "../common/dom.js";
import { manikin } from "./manikin.js";

/** @typedef {import("./types.js").Procedure} Procedure */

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
    const further = ratings.length > 1 ? "Enter or ↓ goes on, and ↑ back." : "Then Enter.";
    const hint = html("small", {}, `Touch a figure, or press 1 to ${scale} or ← →. ${further}`);
    const rows = ratings.map((rated) => row(rated, scale));
    this.element = html("form", { class: "screen rating" }, ...rows, this.#button, hint);
    this.element.addEventListener("change", () => (this.#button.disabled = !this.#complete()));
    this.element.addEventListener("submit", (event) => event.preventDefault());
  }

  /**
   * Call it once the form is on the display.
   * @param {number} seconds after which whatever has been chosen counts
   * @param {AbortSignal} [signal] lets go of the keyboard
   * @returns {Promise<Record<string, number>>}
   */
  async answers(seconds, signal) {
    const done = new AbortController();
    signal?.addEventListener("abort", () => done.abort(), { signal: done.signal });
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

  /**
   * A digit answers the row in focus and stays there, so that another corrects it. Left and Right
   * start from the middle and stop at the ends; Up, Down and Enter change the row.
   * @param {KeyboardEvent} event
   */
  #press(event) {
    const { key } = event;
    if (!/^([1-9]|Enter|Arrow\w+)$/.test(key) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    const rows = [...this.element.querySelectorAll("fieldset")];
    const at = Math.max(0, rows.findIndex((each) => each.contains(document.activeElement)));
    const choices = [...rows[at].querySelectorAll("input")];
    const now = choices.findIndex((choice) => choice.checked);
    if (key === "Enter") {
      if (event.repeat) return;
      if (this.#complete()) this.element.requestSubmit();
      else rows.find((each) => !each.querySelector(":checked"))?.focus();
    } else if (key === "ArrowUp" || key === "ArrowDown") {
      rows[at + (key === "ArrowUp" ? -1 : 1)]?.focus();
    } else {
      const stepped = now < 0 ? (choices.length - 1) / 2 : now + (key === "ArrowLeft" ? -1 : 1);
      const choice = choices[key.startsWith("Arrow") ? stepped : Number(key) - 1];
      choice?.click();
      choice?.focus();
    }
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
    html("div", { class: `choices of-${scale}` }, ...choices),
    html("div", { class: "ends" }, html("span", {}, bottom), html("span", {}, top)),
  );
}
