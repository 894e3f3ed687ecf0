import { call, persist } from "../common/api.js";
import { html } from "../common/dom.js";
import { measureOffset } from "./clock.js";
import { RatingForm } from "./rating.js";
import { hold, loadStimulus, message, present, still } from "./stage.js";

/** @typedef {import("../common/types.js").Run} Run */

/** Leads through a run from wherever it stands, and reports each step to the server. */
export class Conductor {
  #run;
  #offset = 0;
  #hidden = false;

  /** @param {Run} run */
  constructor(run) {
    this.#run = run;
    document.addEventListener("visibilitychange", () => (this.#hidden = true));
  }

  async conduct() {
    await present(still(""));
    this.#offset = await persist(measureOffset);
    while (!this.#run.rested) await this.#rest();
    if (this.#alone() && this.#run.shown > 0 && !this.#run.seats[0].rated) {
      const form = new RatingForm(this.#run.procedure);
      await present(form.element);
      await this.#rate(form, this.#run.shown - 1, Promise.resolve());
    }
    while (this.#run.shown < this.#run.trials) await this.#trial(this.#run.shown);
  }

  async #rest() {
    await present(still("+"));
    await this.#report("sessions", {});
    const start = await present(still("+"));
    await hold(start, this.#run.procedure.baselineSeconds);
    const end = await present(still(""));
    await this.#report("rest", { start: start + this.#offset, end: end + this.#offset });
  }

  /** A showing during which the page was out of view does not count, and is repeated. @param {number} trial */
  async #trial(trial) {
    const { procedure } = this.#run;
    const stimulus = await this.#prepare(trial);
    const form = this.#alone() ? new RatingForm(procedure) : null;
    const afterwards = form?.element ?? message("Please give your rating", html("p", {}, "on your own device"));
    const start = await present(stimulus);
    this.#hidden = false;
    const onset = this.#report("onsets", { trial, start: start + this.#offset });
    await Promise.race([hold(start, procedure.stimulusSeconds), playOut(stimulus)]);
    const end = await present(this.#hidden ? still("") : afterwards);
    URL.revokeObjectURL(stimulus.src);
    if (this.#hidden) return onset;
    const times = { start: start + this.#offset, end: end + this.#offset };
    const reported = onset.then(() => this.#report("trials", { trial, ...times }));
    await (form ? this.#rate(form, trial, reported) : Promise.all([reported, hold(end, procedure.ratingSeconds)]));
  }

  /** The white screen, behind which the stimulus is fetched, and the countdown. @param {number} trial */
  async #prepare(trial) {
    const { whiteSeconds, countdownSeconds } = this.#run.procedure;
    const white = await present(still(""));
    const stimulus = await persist(() => loadStimulus(`/api/runs/${this.#run.id}/stimuli/${trial}`));
    this.#offset = await persist(measureOffset);
    await hold(white, whiteSeconds);
    let start;
    for (let left = Math.ceil(countdownSeconds); left > 0; left--) {
      const frame = await present(still(String(left)));
      start ??= frame;
      await hold(start, countdownSeconds - left + 1);
    }
    return stimulus;
  }

  /** @param {RatingForm} form @param {number} trial @param {Promise<void>} reported the trial itself */
  async #rate(form, trial, reported) {
    const ratings = await form.answers(this.#run.procedure.ratingSeconds);
    const time = performance.now() + this.#offset;
    await Promise.all([reported, present(still(""))]);
    await this.#report("ratings", { trial, headset: this.#run.seats[0].headset, ratings, time });
  }

  /** @param {string} step @param {object} body */
  async #report(step, body) {
    this.#run = await persist(() => call(`/api/runs/${this.#run.id}/${step}`, body));
  }

  #alone() {
    return this.#run.seats.length === 1;
  }
}

/** Plays a clip to its end. For a picture it never settles. @param {HTMLElement} stimulus */
function playOut(stimulus) {
  return new Promise((resolve, reject) => {
    if (!(stimulus instanceof HTMLVideoElement)) return;
    stimulus.addEventListener("ended", resolve);
    stimulus.play().catch(reject);
  });
}
