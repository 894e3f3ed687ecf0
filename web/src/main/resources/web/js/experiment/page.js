import { call, persist, Refusal, sentence } from "../common/api.js";
import { html, say } from "../common/dom.js";
import { Conductor } from "./conductor.js";
import { showFindings } from "./findings.js";
import { isOver, Link } from "./link.js";
import { lobby, owesLastRating } from "./lobby.js";
import { ask } from "./questionnaire.js";
import { findRoom } from "./room.js";
import { showSetup } from "./setup.js";
import { awaitPress, leaveStage, message } from "./stage.js";
import { watch } from "./watch.js";

/** @type {Conductor | undefined} */
let conductor;
let lost = false;

/** Takes the display through the run, with a lobby wherever it comes to a stand. @param {Link} link */
async function display(link) {
  const { seats, questionnaire } = link.run;
  const room = seats.length > 1 ? await findRoom() : null;
  if (!room && questionnaire && !seats[0].answers) {
    await link.send("answers", { headset: seats[0].headset, answers: await ask(questionnaire) });
  }
  const unfinished = () => !lost && (!isOver(link.run) || owesLastRating(link.run));
  let fault = "";
  while (unfinished()) {
    await lobby(link, room, fault);
    if (!unfinished()) break;
    conductor = new Conductor(link);
    fault = await conductor.conduct().then(() => "", sentence);
  }
  link.release();
  if (!lost) await awaitPress("Show the results", message("Thank you", html("p", {}, "Please call the experimenter.")));
}

/** @param {Link} link */
async function open(link) {
  if (!isOver(link.run) || owesLastRating(link.run)) {
    try {
      await link.send("display");
      await Promise.all([link.lead(), display(link)]);
    } catch (error) {
      lost = true;
      conductor?.abandon();
      link.release();
      leaveStage();
      if (!(error instanceof Refusal)) throw error;
      await watch(link, sentence(error));
    }
  }
  leaveStage();
  await showFindings(link);
}

const query = new URLSearchParams(location.search);
const [id, headset] = [query.get("run"), query.get("seat")];
try {
  if (id === null) {
    await showSetup();
  } else {
    /** @type {import("./types.js").Run} */
    const run = await persist(() => call(`/api/runs/${encodeURIComponent(id)}`));
    if (headset === null) await open(new Link(run));
    else location.replace(`/rate#${run.seats.find((seat) => seat.headset === headset)?.code ?? ""}`);
  }
} catch (error) {
  leaveStage();
  say("outcome", `${sentence(error)} Reload the page to try again.`);
}
