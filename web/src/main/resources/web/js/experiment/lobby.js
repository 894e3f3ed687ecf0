/** The display between stretches of trials: the welcome, a pause, a hold, or a fault. */
import { Refusal, sentence } from "../common/api.js";
import { html, refill } from "../common/dom.js";
import { count, duration } from "../common/format.js";
import { isOver, present as presentSeats } from "./link.js";
import { button, confirmStop, standing } from "./orders.js";
import { roomCards } from "./room.js";
import { present } from "./stage.js";

/** @typedef {import("./types.js").Run} Run */
/** @typedef {import("./types.js").Seat} Seat */
/** @typedef {(step: string, body?: object) => Promise<boolean>} Order */

/**
 * Returns when the run may go on, or is over.
 * @param {import("./link.js").Link} link
 * @param {?import("./room.js").Room} room null for one person
 * @param {string} fault what stopped the trials; empty if nothing did
 */
export async function lobby(link, room, fault) {
  const done = new AbortController();
  const [words, seats, buttons] = ["words", "room", "orders"].map((name) => html("div", { class: name }));
  const refusal = html("p", { class: "notice", role: "alert", hidden: "" });

  /** @type {Order} */
  async function order(step, body) {
    try {
      refusal.hidden = true;
      await link.send(step, body);
      if (step === "skip") fault = "";
      draw();
      return true;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      refusal.textContent = sentence(error);
      refusal.hidden = false;
      return false;
    }
  }

  const { promise: resumed, resolve } = deferred();
  const goOn = async () => {
    // Some tablets have neither; the experiment runs all the same.
    Promise.allSettled([document.documentElement.requestFullscreen?.(), navigator.wakeLock?.request("screen")]);
    if (await order("resume")) resolve(undefined);
  };

  function draw() {
    const { run } = link;
    const facts = run.seats.map((seat) => ({ ...seat, joined: null, code: null }));
    refill(words, [run.state, run.shown, facts, fault], () => wording(run, fault, order));
    refill(seats, [run.state, run.seats.map((seat) => [seat.code, seat.joined, seat.answers, seat.out])], () =>
      room && (run.state !== "HELD" || run.shown === 0) ? roomCards(run, room, order) : [],
    );
    refill(buttons, [run.state, run.shown, isBlocked(run), fault], () => choices(run, fault, order, goOn));
  }

  link.addEventListener("change", draw, { signal: done.signal });
  draw();
  await present(html("div", { class: "screen" }, words, seats, refusal, buttons));
  if (link.run.state !== "HELD") buttons.querySelector("button")?.focus({ preventScroll: true });
  await Promise.race([resumed, link.until((run) => isOver(run) && !owesLastRating(run), done.signal)]);
  done.abort();
}

/** Whether someone at the display has yet to rate the last trial. @param {Run} run */
export function owesLastRating({ state, seats, latest }) {
  return state === "FINISHED" && seats.length === 1 && latest >= 0 && !seats[0].rated;
}

function deferred() {
  /** @type {(value: unknown) => void} */
  let resolve = () => {};
  const promise = new Promise((settle) => (resolve = settle));
  return { promise, resolve };
}

/** @param {Run} run */
function isBlocked(run) {
  return presentSeats(run).some((seat) => seat.trouble !== null || (run.questionnaire !== null && !seat.answers));
}

/** @param {Run} run @param {string} fault @param {Order} order */
function wording(run, fault, order) {
  if (run.state === "HELD") {
    const held = presentSeats(run).filter((seat) => seat.held ?? seat.trouble);
    return [
      html("h1", {}, "Please call the experimenter"),
      ...held.map((seat) => holdCard(run, seat, order)),
      html("p", {}, `Going on opens a new session for ${who(run)}, with a new baseline.`),
      ...standing(run),
    ];
  }
  if (fault) return [html("h1", {}, "Please call the experimenter"), html("p", { class: "notice" }, fault), ...standing(run)];
  const whose = html("small", {}, `${run.placeholders ? "A rehearsal for" : "For"} ${who(run)}. The key P pauses.`);
  if (run.latest >= 0) return [html("h1", {}, "Ready to go on?"), ...standing(run), whose];
  const usual =
    `First, sit still and look at the cross for ${duration(run.procedure.baselineSeconds)}. ` +
    `Then come ${count(run.trials - run.skipped.length, "picture")} or clips, each after a countdown. ` +
    "Keep still while you watch, then say how each made you feel. You may stop at any time.";
  return [
    html("h1", {}, "Welcome"),
    ...(run.instructions.length > 0 ? run.instructions : [usual]).map((text) => html("p", {}, text)),
    whose,
  ];
}

/** @param {Run} run */
function who(run) {
  const seats = presentSeats(run);
  return seats.length === 1 ? `${seats[0].participant} on ${seats[0].headset}` : "each seat's person";
}

/** @param {Run} run @param {Seat} seat @param {Order} order */
function holdCard(run, { headset, participant, held, trouble, stranger, looseSites }, order) {
  const now = stranger ? `It is recording ${stranger} now. Check that ${participant} wears it.` : "Its signal is good now.";
  return html(
    "div",
    { class: "notice hold" },
    html("strong", {}, `${participant} on ${headset}`),
    held !== null && html("p", {}, `${held}.`),
    html("small", {}, trouble === null ? now : trouble === held ? "This is still so." : `Now: ${trouble}.`),
    html(
      "div",
      { class: "row" },
      looseSites.length > 0 && button(`Do without ${looseSites.join(", ")}`, () => order("loose-sites", { headset })),
      presentSeats(run).length > 1 &&
        button(`Do without ${participant}`, () => confirm(`Take ${participant} out of this run?`) && order("leavers", { headset })),
    ),
  );
}

/** @param {Run} run @param {string} fault @param {Order} order @param {() => void} goOn */
function choices(run, fault, order, goOn) {
  const begun = run.latest >= 0 || run.rested;
  const label = run.state === "HELD" ? "Take a new baseline and go on" : fault ? "Try again" : begun ? "Go on" : "Begin";
  const primary = button(label, goOn, "primary");
  primary.disabled = isBlocked(run);
  return [
    primary,
    !isOver(run) && (begun || fault !== "") && button("Skip the next trial", () => order("skip", { trial: run.shown })),
    !isOver(run) && button("Stop the run", () => confirmStop(run) && order("stop")),
    html("a", { class: "button", href: "/experiment" }, "Leave it for later"),
  ];
}
