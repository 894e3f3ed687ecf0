/** One person's own device in a room: it shows the manikins whenever the shared display asks. */
import { call, persist, Refusal, sleep } from "../common/api.js";
import { html } from "../common/dom.js";
import { measureOffset } from "./clock.js";
import { RatingForm } from "./rating.js";
import { message, present } from "./stage.js";

/** @typedef {import("../common/types.js").Run} Run */

const ASK_EVERY_MS = 400;

/** @param {Run} run @param {string} headset */
export async function servePad(run, headset) {
  const address = `/api/runs/${run.id}`;
  const seat = run.seats.findIndex((each) => each.headset === headset);
  if (seat < 0) throw new Refusal(`the headset '${headset}' takes no part in this run`);
  const waiting = message("Please watch the display", html("p", {}, run.seats[seat].participant));
  const offset = await persist(measureOffset);
  for (;;) {
    if (run.shown > 0 && !run.seats[seat].rated && run.ratingSecondsLeft > 0) {
      const form = new RatingForm(run.procedure);
      await present(form.element);
      const ratings = await form.answers(run.ratingSecondsLeft);
      const answer = { trial: run.shown - 1, headset, ratings, time: performance.now() + offset };
      await persist(() => call(`${address}/ratings`, answer));
    }
    if (run.shown === run.trials) break;
    if (!waiting.isConnected) await present(waiting);
    await sleep(ASK_EVERY_MS);
    run = await persist(() => call(address));
  }
  await present(message("Thank you", html("p", {}, "That was the last one.")));
}
