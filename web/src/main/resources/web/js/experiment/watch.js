/** A run that this page cannot lead, as the researcher follows it from another computer. */
import { call, persist, sentence, sleep } from "../common/api.js";
import { byId, html, refill, say, table } from "../common/dom.js";
import { isOver } from "./link.js";
import { button, confirmStop, standing, stateInWords } from "./orders.js";

const ASK_EVERY_MS = 1000;

/** Returns once the run is over. @param {import("./link.js").Link} link @param {string} why it is not led here */
export async function watch(link, why) {
  /** @param {string} step @param {object} [body] */
  const order = (step, body) => link.send(step, body).catch((error) => say("outcome", sentence(error)));
  say("outcome", why);
  while (!isOver(link.run)) {
    const { run } = link;
    say("summary", `This run is ${stateInWords(run)}`);
    const rows = run.seats.map((seat) => [
      seat.participant,
      seat.headset,
      String(seat.saved),
      seat.out ? "Takes no further part" : (seat.held ?? ""),
    ]);
    refill(byId("report"), [run.state, run.led, run.shown, rows], () => [
      html(
        "section",
        { class: "card stack" },
        ...standing(run),
        html("div", { class: "scroll" }, table(["Participant", "Headset", "#Trials saved", ""], rows)),
        html(
          "div",
          { class: "row" },
          run.led ? button("Pause", () => order("pause")) : button("Open it on this display", () => location.reload()),
          !run.led && button("Skip the next trial", () => order("skip", { trial: run.shown })),
          button("Stop the run", () => confirmStop(run) && order("stop")),
        ),
      ),
    ]);
    await sleep(ASK_EVERY_MS);
    link.run = await persist(() => call(`/api/runs/${run.id}`));
  }
  say("outcome", "");
}
