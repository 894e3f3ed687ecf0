import { html, refill, simulatedTag } from "../common/dom.js";
import { percent } from "../common/format.js";
import { head } from "../common/head.js";
import { leading, status, trend, unprovenMark, valenceText } from "../common/readings.js";

/** @typedef {import("../common/types.js").Headset} Headset */

/** One headset on the wall. Its parts stay, and each is redrawn only when it has changed. */
export class Tile {
  #who = html("div", { class: "who" });
  #head = html("div", { class: "place" });
  #reading = html("div", { class: "reading" });
  #status = html("div", { class: "foot" });

  /** @param {Headset} state */
  constructor(state) {
    this.state = state;
    const href = `/headset?${new URLSearchParams({ id: state.headset })}`;
    this.element = html("a", { class: "tile", href }, this.#who, this.#head, this.#reading, this.#status);
  }

  /** @param {Headset} state */
  show(state) {
    const { participant, headset, simulated } = state;
    this.state = state;
    if (this.element.dataset.state !== state.state) this.element.dataset.state = state.state;
    refill(this.#who, [participant, simulated], () => [
      html("strong", { title: participant }, participant),
      headset !== participant && html("small", { title: headset }, headset),
      simulatedTag(simulated),
    ]);
    refill(this.#head, [state.sites, state.quality], () => [head(state, false)]);
    refill(this.#reading, [state.results, state.valence, state.valenceTrend], () => reading(state));
    refill(this.#status, state.message, () => [status(state)]);
  }
}

/** @param {Headset} state */
function reading(state) {
  const result = state.results.find((each) => each.modelName === "emotion") ?? state.results.at(0);
  const shown = result && leading(result);
  const emotion = shown?.label
    ? [html("strong", {}, shown.label), html("small", {}, percent(shown.probabilities[shown.label]))]
    : [html("small", {}, "no emotion result")];
  return [
    html("div", { class: "leading" }, ...emotion),
    trend(state),
    html("div", { class: "value-line" }, "valence, 60 s", html("strong", {}, valenceText(state))),
    unprovenMark(state.results),
  ];
}
