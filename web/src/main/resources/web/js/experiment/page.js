import { call, persist, sentence } from "../common/api.js";
import { html, say } from "../common/dom.js";
import { count, duration } from "../common/format.js";
import { Conductor } from "./conductor.js";
import { showFindings } from "./findings.js";
import { servePad } from "./pad.js";
import { showSetup } from "./setup.js";
import { awaitPress, leaveStage, message } from "./stage.js";

/** @typedef {import("../common/types.js").Run} Run */

/** @param {string} id @returns {Promise<Run>} */
function fetchRun(id) {
  return persist(() => call(`/api/runs/${encodeURIComponent(id)}`));
}

/** @param {Run} run */
function welcome(run) {
  const pads = run.seats.map(({ headset, participant }) => {
    const href = `${location.origin}/experiment?${new URLSearchParams({ run: run.id, seat: headset })}`;
    return html("li", {}, `${participant}: `, html("a", { href, target: "_blank" }, href));
  });
  const instructions =
    `First, sit still and look at the cross for ${duration(run.procedure.baselineSeconds)}. ` +
    `Then come ${count(run.trials, "picture")} or clips, each after a countdown. ` +
    "Keep still while you watch, then say how each made you feel. You may stop at any time.";
  return message(
    run.rested ? "Ready to go on?" : "Welcome",
    html("p", {}, run.rested ? `${run.shown} of ${run.trials} are done.` : instructions),
    pads.length > 1 && html("small", {}, "Each person rates on their own device, at this address:"),
    pads.length > 1 && html("ul", {}, ...pads),
  );
}

/** @param {Run} run */
async function lead(run) {
  const unrated = run.seats.length === 1 && !run.seats[0].rated;
  if (run.shown < run.trials || unrated) {
    await awaitPress(run.rested ? "Go on" : "Begin", welcome(run));
    // Some tablets have neither; the experiment runs all the same.
    await Promise.allSettled([document.documentElement.requestFullscreen?.(), navigator.wakeLock?.request("screen")]);
    await new Conductor(await fetchRun(run.id)).conduct();
    await awaitPress("Show the results", message("Thank you", html("p", {}, "Please call the experimenter.")));
  }
  leaveStage();
  showFindings(await fetchRun(run.id));
}

const query = new URLSearchParams(location.search);
const [id, seat] = [query.get("run"), query.get("seat")];
try {
  if (id === null) await showSetup();
  else if (seat === null) await lead(await fetchRun(id));
  else await servePad(await fetchRun(id), seat);
} catch (error) {
  leaveStage();
  say("outcome", `${sentence(error)} Reload the page to try again from where it stopped.`);
}
