import { call, failureOf, sentence } from "../common/api.js";
import { byId, field, fill, html, say, table } from "../common/dom.js";
import { signed, words } from "../common/format.js";
import { clock } from "./chart.js";

/** @typedef {import("./types.js").Outline} Outline */
/** @typedef {import("./types.js").Span} Span */
/** @typedef {import("./types.js").Trial} Trial */

/** The chosen stretch, the lists of trials and notes, and the changes that can be made to trials. */
export class Trials {
  #session;
  #on;
  /** @type {?Trial} */
  #correcting = null;
  #saving = false;

  /**
   * @param {string} session
   * @param {{show: (span: Span) => void, chosen: () => void, revised: (outline: Outline) => void}} on
   */
  constructor(session, on) {
    this.#session = session;
    this.#on = on;
    for (const id of ["from", "to"]) byId(id).addEventListener("input", on.chosen);
    byId("show").addEventListener("click", () => this.#withStretch(on.show));
    byId("export").addEventListener("click", () => this.#withStretch((span) => this.#export(span)));
    byId("cancel").addEventListener("click", () => this.#edit(null));
    byId("stretch").addEventListener("submit", (event) => {
      event.preventDefault();
      const valence = field("valence").value === "" ? null : field("valence").valueAsNumber;
      const trial = { key: this.#correcting?.key, label: field("label").value, valence };
      this.#withStretch((span) => this.#save({ ...trial, ...span }, this.#correcting ? "Corrected" : "Added"));
    });
  }

  /** @returns {?Span} */
  get chosen() {
    const [from, to] = [field("from").valueAsNumber, field("to").valueAsNumber];
    return from < to ? { from, to } : null;
  }

  /** @param {Span} span */
  choose({ from, to }) {
    field("from").value = String(Number(from.toFixed(3)));
    field("to").value = String(Number(to.toFixed(3)));
    this.#on.chosen();
  }

  /** @param {Outline} outline */
  list({ trials, marks }) {
    const rows = trials.map((trial) => [
      this.#goTo(trial),
      [trial.label || "(no label)", !trial.trainable && html("small", {}, "overlaps another, so not trained on")],
      `${Number((trial.to - trial.from).toFixed(1))} s`,
      trial.valence === null ? "–" : signed(trial.valence),
      [button("Correct", "correct", () => this.#edit(trial)), button("Exclude", "exclude", () => this.#exclude(trial))],
    ]);
    const none = (/** @type {string} */ text) => html("p", { class: "note" }, text);
    const header = ["Start", "Label", "#Length", "#Valence", "#"];
    fill(byId("trials"), rows.length > 0 ? table(header, rows) : none("None. Drag over the chart, and give it a label."));
    const lines = marks.map((mark) => [this.#goTo(mark), words(mark.kind), mark.text]);
    fill(byId("marks"), lines.length > 0 ? table(["Time", "Kind", "Text"], lines) : none("None."));
    fill(byId("labels"), ...[...new Set(trials.map((trial) => trial.label))].map((value) => html("option", { value })));
  }

  /** @param {Span} span */
  #goTo(span) {
    const margin = Math.max(2, (span.to - span.from) / 4);
    return button(clock(span.from), "link", () => {
      this.#on.show({ from: span.from - margin, to: span.to + margin });
      byId("chart").scrollIntoView({ block: "nearest" });
    });
  }

  /** @param {?Trial} trial null to go back to adding */
  #edit(trial) {
    this.#correcting = trial;
    say("editing", trial ? `The trial at ${clock(trial.from)}` : "A stretch");
    say("save", trial ? "Save the correction" : "Add as a trial");
    byId("cancel").hidden = !trial;
    field("label").value = trial?.label ?? "";
    field("valence").value = String(trial?.valence ?? "");
    if (trial) {
      this.choose(trial);
      byId("label").focus();
    }
  }

  /** @param {Trial} trial */
  #exclude(trial) {
    if (confirm(`Exclude “${trial.label}” at ${clock(trial.from)} from training, scenes and exports?`)) {
      this.#save({ key: trial.key }, "Excluded");
    }
  }

  /** @param {object} revision @param {string} done */
  async #save(revision, done) {
    if (this.#saving) return;
    this.#saving = true;
    say("saved", "Saving…");
    try {
      this.#on.revised(await call("/api/review/trials", { session: this.#session, ...revision }));
      this.#edit(null);
      say("saved", `${done}, by a new marker. Training, scenes and exports follow once it is archived, within 30 s.`);
    } catch (error) {
      say("saved", sentence(error));
    }
    this.#saving = false;
  }

  /** It is fetched first, so that a refusal shows here and not in place of the page. @param {Span} span */
  async #export({ from, to }) {
    say("saved", "Exporting…");
    try {
      const response = await fetch(`/api/session.bdf?${new URLSearchParams({ id: this.#session, from: `${from}`, to: `${to}` })}`);
      if (!response.ok) throw await failureOf(response);
      const download = /"(.*)"/.exec(response.headers.get("Content-Disposition") ?? "")?.[1] ?? "stretch.bdf";
      const href = URL.createObjectURL(await response.blob());
      html("a", { href, download }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
      say("saved", `Exported ${download}.`);
    } catch (error) {
      say("saved", sentence(error));
    }
  }

  /** @param {(span: Span) => void} action */
  #withStretch(action) {
    const span = this.chosen;
    if (span) action(span);
    else say("saved", "Choose a stretch first: drag over the chart, or give its start and a later end.");
  }
}

/** @param {string} text @param {string} style @param {() => void} action */
function button(text, style, action) {
  const element = html("button", { type: "button", class: style }, text);
  element.addEventListener("click", action);
  return element;
}
