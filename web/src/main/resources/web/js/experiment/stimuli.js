/** The chosen stimuli, each decoded once by this browser before anyone depends on it. */
import { persist, sentence } from "../common/api.js";
import { byId, fill, html, say } from "../common/dom.js";
import { count } from "../common/format.js";
import { loadStimulus } from "./stage.js";

const THUMBNAIL = { width: 160, height: 120 };
const MOST_NAMED = 1000;

/** Returns the names of those that cannot be shown. @param {import("./types.js").Outline} outline */
export async function checkStimuli({ stimuli, rowsWithoutFile, filesWithoutRow }) {
  fill(
    byId("unmatched"),
    listing(`${count(rowsWithoutFile.length, "row")} of the norms with no file`, rowsWithoutFile),
    listing(`${count(filesWithoutRow.length, "file")} with no row`, filesWithoutRow),
  );
  const [damaged, faults] = [/** @type {string[]} */ ([]), /** @type {string[]} */ ([])];
  for (const [s, { stimulus, positive, file }] of stimuli.entries()) {
    say("checked", `Checking ${s + 1} of ${stimuli.length}…`);
    const picture = html("canvas", THUMBNAIL);
    try {
      draw(await persist(() => loadStimulus(`/api/experiment/stimuli/${s}`, file ?? stimulus)), picture);
    } catch (error) {
      damaged.push(stimulus);
      faults.push(sentence(error));
      say("damaged", `${faults.join("\n")}\nReplace the file and reload this page. Until then, runs skip its trial.`);
    }
    const label = html("figcaption", {}, stimulus, html("small", {}, positive ? " positive" : " negative"));
    byId("gallery").append(html("figure", {}, picture, label));
  }
  say("checked", `This browser can show ${stimuli.length - damaged.length} of the ${stimuli.length} chosen.`);
  return damaged;
}

/** Only the small copy is kept. @param {HTMLImageElement | HTMLVideoElement} source @param {HTMLCanvasElement} canvas */
function draw(source, canvas) {
  const [width, height] =
    source instanceof HTMLVideoElement ? [source.videoWidth, source.videoHeight] : [source.naturalWidth, source.naturalHeight];
  const zoom = Math.min(canvas.width / width, canvas.height / height);
  const [across, down] = [zoom * width, zoom * height];
  canvas.getContext("2d")?.drawImage(source, (canvas.width - across) / 2, (canvas.height - down) / 2, across, down);
  URL.revokeObjectURL(source.src);
}

/** @param {string} title @param {string[]} names */
function listing(title, names) {
  const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : "";
  return names.length > 0 && html("details", {}, html("summary", {}, title), names.slice(0, MOST_NAMED).join(", ") + more);
}
