import { persist } from "../common/api.js";
import { byId, html } from "../common/dom.js";
import { measureOffset } from "./clock.js";
import { isOver } from "./link.js";
import { RatingForm } from "./rating.js";
import { hold, loadStimulus, message, present, still } from "./stage.js";

/** Thrown out of a wait when the run is paused or stopped. */
const INTERRUPTED = new Error("interrupted");

/** Leads through a run from wherever it stands, and reports each step to the server. */
export class Conductor {
  #link;
  #offset = 0;
  #hidden = false;
  #done = new AbortController();
  #wantsPause = false;

  /** Settles when the run is paused or stopped, here or elsewhere. @type {Promise<unknown>} */
  #interruption;

  /** @param {import("./link.js").Link} link */
  constructor(link) {
    this.#link = link;
    const { signal } = this.#done;
    document.addEventListener("visibilitychange", () => (this.#hidden = true), { signal });
    const asked = new Promise((resolve) => {
      byId("pause").addEventListener("click", resolve, { signal });
      document.addEventListener("keydown", (event) => /^(Escape|p)$/i.test(event.key) && resolve(event), { signal });
    }).then(() => (this.#wantsPause = true));
    const ordered = link.until((run) => run.state === "PAUSED" || run.state === "STOPPED", signal);
    this.#interruption = Promise.race([asked, ordered]);
  }

  /** Returns when the run is over, paused or held. A trial or a rest that is cut short is shown again. */
  async conduct() {
    byId("pause").hidden = false;
    try {
      await present(still(""));
      this.#offset = await persist(measureOffset);
      await this.#rateLeftOver();
      while (!isOver(this.#link.run)) {
        const white = await this.#show(still(""));
        if (!(await this.#seatsAreFit())) break;
        await (this.#link.run.rested ? this.#trial(this.#link.run.shown, white) : this.#rest());
      }
    } catch (error) {
      if (error !== INTERRUPTED) throw error;
    } finally {
      this.abandon();
    }
    if (this.#wantsPause) await this.#link.send("pause");
  }

  /** It shows and reports nothing more. */
  abandon() {
    this.#done.abort();
    byId("pause").hidden = true;
  }

  async #rateLeftOver() {
    const { seats, latest, procedure } = this.#link.run;
    if (this.#alone() && latest >= 0 && !seats[0].rated) {
      const form = new RatingForm(procedure);
      await present(form.element);
      await this.#rate(form, latest, Promise.resolve());
    }
  }

  async #seatsAreFit() {
    await this.#wait(this.#link.send("checks"));
    return this.#link.run.state === "READY" || this.#link.run.state === "RUNNING";
  }

  async #rest() {
    await this.#show(still("+"));
    await this.#link.send("sessions");
    const start = await this.#show(still("+"));
    await this.#wait(hold(start, this.#link.run.procedure.baselineSeconds));
    const end = await this.#show(still(""));
    await this.#link.send("rest", { start: start + this.#offset, end: end + this.#offset });
  }

  /**
   * A showing during which the page was out of view does not count, and is repeated.
   * @param {number} trial @param {number} white when its white screen began
   */
  async #trial(trial, white) {
    const { procedure } = this.#link.run;
    const stimulus = await this.#prepare(trial, white);
    const form = this.#alone() ? new RatingForm(procedure) : null;
    const afterwards = form?.element ?? message("Please give your rating", html("p", {}, "on your own device"));
    const start = await this.#show(stimulus);
    this.#hidden = false;
    const onset = this.#link.send("onsets", { trial, start: start + this.#offset });
    await this.#wait(Promise.race([hold(start, procedure.stimulusSeconds), playOut(stimulus)])).finally(() =>
      URL.revokeObjectURL(stimulus.src),
    );
    const end = await this.#show(this.#hidden ? still("") : afterwards);
    if (this.#hidden) return onset;
    const times = { start: start + this.#offset, end: end + this.#offset };
    const reported = onset.then(() => this.#link.send("trials", { trial, ...times }));
    if (form) return this.#rate(form, trial, reported);
    await reported;
    const answered = this.#link.until((run) => run.seats.every((seat) => seat.rated), this.#done.signal);
    await this.#wait(Promise.race([answered, hold(end, procedure.ratingSeconds)]));
  }

  /** The white screen, behind which the stimulus is fetched, and the countdown. @param {number} trial @param {number} white */
  async #prepare(trial, white) {
    const { id, next, procedure } = this.#link.run;
    const stimulus = await persist(() => loadStimulus(`/api/runs/${id}/stimuli/${trial}`, String(next)));
    this.#offset = await persist(measureOffset);
    await this.#wait(hold(white, procedure.whiteSeconds));
    let start;
    for (let left = Math.ceil(procedure.countdownSeconds); left > 0; left--) {
      const frame = await this.#show(still(String(left)));
      start ??= frame;
      await this.#wait(hold(start, procedure.countdownSeconds - left + 1));
    }
    return stimulus;
  }

  /**
   * After a pause the form is shown again, so nothing is sent for one that it cuts short.
   * @param {RatingForm} form @param {number} trial @param {Promise<void>} reported the trial itself
   */
  async #rate(form, trial, reported) {
    const { procedure, seats } = this.#link.run;
    const ratings = await this.#wait(form.answers(procedure.ratingSeconds, this.#done.signal)).catch(async (error) => {
      await reported;
      throw error;
    });
    const time = performance.now() + this.#offset;
    await Promise.all([reported, this.#show(still(""))]);
    await this.#link.send("ratings", { trial, headset: seats[0].headset, ratings, time });
  }

  /** @param {Element} screen */
  #show(screen) {
    return this.#done.signal.aborted ? Promise.reject(INTERRUPTED) : present(screen);
  }

  /** @template T @param {Promise<T>} awaited @returns {Promise<T>} */
  #wait(awaited) {
    return Promise.race([this.#interruption.then(() => Promise.reject(INTERRUPTED)), awaited]);
  }

  #alone() {
    return this.#link.run.seats.length === 1;
  }
}

/** Plays a clip to its end. For a picture it never settles. @param {HTMLElement} stimulus */
function playOut(stimulus) {
  return new Promise((resolve, reject) => {
    if (!(stimulus instanceof HTMLVideoElement)) return;
    stimulus.addEventListener("ended", resolve);
    stimulus.addEventListener("error", () => reject(new Error("the clip is damaged part of the way through")));
    stimulus.play().catch(reject);
  });
}
