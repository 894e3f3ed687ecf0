/** One person's own device in a room: it shows the manikins whenever the shared display asks. */
import { call, persist, Refusal, sentence, sleep } from "../common/api.js";
import { html } from "../common/dom.js";
import { randomId } from "./identity.js";
import { ask } from "./questionnaire.js";
import { RatingForm } from "./rating.js";
import { message, present } from "./stage.js";

/**
 * @typedef {object} Pad
 * @property {string} run
 * @property {string} participant
 * @property {import("./types.js").Procedure} procedure
 * @property {?import("./types.js").Questionnaire} questionnaire
 * @property {?number} trial the one to rate now
 * @property {number} ratingSecondsLeft
 * @property {boolean} out
 * @property {boolean} over
 */

const ASK_EVERY_MS = 400;
const device = randomId(localStorage, "device");

/** @param {string} problem with the last code, if any @returns {Promise<string>} */
async function askForCode(problem) {
  const typing = { autocomplete: "off", autocapitalize: "characters", spellcheck: "false" };
  const input = html("input", { ...typing, id: "code", required: "", maxlength: 20, "aria-label": "Your seat's code" });
  const form = html(
    "form",
    { class: "screen" },
    html("h1", {}, "Your seat's code"),
    problem !== "" && html("p", { class: "notice", role: "alert" }, problem),
    input,
    html("button", { class: "primary" }, "Join"),
  );
  const typed = new Promise((resolve) =>
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      resolve(input.value);
    }),
  );
  await present(form);
  input.focus();
  return typed;
}

/** @param {string} code */
async function serve(code) {
  /** @type {(more: object) => Promise<Pad>} */
  const tell = (more) => persist(() => call("/rate/seat", { code, device, ...more }));
  let pad = await tell({});
  const { run } = pad;
  // The address keeps the code, so that a reload finds the seat again.
  history.replaceState(null, "", `#${encodeURIComponent(code)}`);
  const waiting = message("Please watch the display", html("p", {}, `You have joined as ${pad.participant}.`));
  while (!pad.out && (!pad.over || pad.trial !== null)) {
    if (pad.questionnaire) {
      pad = await tell({ run, answers: await ask(pad.questionnaire) });
    } else if (pad.trial !== null) {
      const form = new RatingForm(pad.procedure);
      await present(form.element);
      pad = await tell({ run, trial: pad.trial, ratings: await form.answers(pad.ratingSecondsLeft) });
    } else {
      if (!waiting.isConnected) await present(waiting);
      await sleep(ASK_EVERY_MS);
      pad = await tell({ run });
    }
  }
  await present(message("Thank you", html("p", {}, pad.out ? "Please see the experimenter." : "That was the last one.")));
  // Trials that lack EEG may yet be repeated.
  while (!pad.out && pad.over) {
    await sleep(5 * ASK_EVERY_MS);
    pad = await tell({ run }).catch(() => ({ ...pad, out: true }));
  }
  if (!pad.out) await serve(code);
}

addEventListener("hashchange", () => location.reload());
let code = new URLSearchParams(`code=${location.hash.slice(1)}`).get("code") || (await askForCode(""));
for (;;) {
  try {
    await serve(code);
    break;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    code = await askForCode(sentence(error));
  }
}
