/** A display's line to its run on the server. */
import { call, persist, Refusal, sleep } from "../common/api.js";
import { randomId } from "./identity.js";

/** @typedef {import("./types.js").Run} Run */

const BEAT_MS = 1000;

/** @param {{state: import("./types.js").State}} run */
export function isOver({ state }) {
  return state === "FINISHED" || state === "STOPPED";
}

/** Those who still take part. @param {Run} run */
export function present(run) {
  return run.seats.filter((seat) => seat.out === null);
}

/** Keeps the run as the server last gave it, and fires "change" with each answer. */
export class Link extends EventTarget {
  /** The tab keeps its id through a reload, so the server knows it for the same display. */
  #display = randomId(sessionStorage, "display");
  #answers = 0;
  #waiting = 0;
  #leading = false;

  /** @param {Run} run */
  constructor(run) {
    super();
    this.run = run;
    // A closed display gives up its seats at once.
    addEventListener("pagehide", () => {
      const post = { method: "POST", headers: { "Content-Type": "application/json" }, body: "{}", keepalive: true };
      if (this.#leading && this.run.state !== "HELD") fetch(this.#address("pause"), post).catch(() => {});
    });
  }

  /** Returns once the server has stored it, however long that takes. @param {string} step @param {object} [body] */
  async send(step, body = {}) {
    this.#waiting++;
    try {
      this.#take(await persist(() => call(this.#address(step), body)));
    } finally {
      this.#waiting--;
    }
  }

  /**
   * Tells the server each second that this display has the run, and hears of a pause or a stop from
   * elsewhere. It ends with release(), and rejects if another display has the run or its seats.
   */
  async lead() {
    this.#leading = true;
    while (this.#leading) {
      const before = this.#answers;
      try {
        const run = await call(this.#address("display"), {});
        // An answer that was overtaken by a step's may be older than it.
        if (before === this.#answers && this.#waiting === 0 && this.#leading) this.#take(run);
      } catch (error) {
        if (error instanceof Refusal) {
          this.#leading = false;
          throw error;
        }
      }
      await sleep(BEAT_MS);
    }
  }

  release() {
    this.#leading = false;
  }

  /** @param {(run: Run) => boolean} test @param {AbortSignal} signal */
  until(test, signal) {
    return new Promise((resolve) => {
      const look = () => test(this.run) && resolve(undefined);
      this.addEventListener("change", look, { signal });
      look();
    });
  }

  /** @param {Run} run */
  #take(run) {
    this.#answers++;
    this.run = run;
    this.dispatchEvent(new Event("change"));
  }

  /** @param {string} step */
  #address(step) {
    return `/api/runs/${this.run.id}/${step}?display=${this.#display}`;
  }
}
