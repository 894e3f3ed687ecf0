/** The participant's display. Times are on the clock of performance.now(). */
import { failureOf, Refusal, sleep } from "../common/api.js";
import { byId, html } from "../common/dom.js";

/** Presenting takes one to two frames, so a wait for the next screen ends this much early. */
const LEAD_MS = 25;

/** @returns {Promise<number>} */
function nextFrame() {
  return new Promise(requestAnimationFrame);
}

/**
 * Puts the element on the display. What is changed during one frame is shown when the next begins.
 * @param {Element} element
 * @returns {Promise<number>} the time of the frame that shows it
 */
export async function present(element) {
  await nextFrame();
  document.querySelectorAll("header, main").forEach((part) => part.setAttribute("hidden", ""));
  byId("stage").hidden = false;
  byId("stage").replaceChildren(element);
  byId("stage").scrollTop = 0;
  return nextFrame();
}

export function leaveStage() {
  document.querySelectorAll("header, main").forEach((part) => part.removeAttribute("hidden"));
  byId("stage").hidden = true;
  byId("stage").replaceChildren();
  if (document.fullscreenElement) document.exitFullscreen();
}

/** Waits until it is time to present what follows. @param {number} start @param {number} seconds */
export function hold(start, seconds) {
  return sleep(start + 1000 * seconds - LEAD_MS - performance.now());
}

/** White, with at most one large sign. @param {string} sign */
export function still(sign) {
  return html("div", { class: "screen still" }, html("div", { class: "sign" }, sign));
}

/** @param {string} title @param {import("../common/dom.js").Child[]} content */
export function message(title, ...content) {
  return html("div", { class: "screen" }, html("h1", {}, title), ...content);
}

/**
 * Shows a message until its button is pressed.
 * @param {string} label of the button
 * @param {HTMLElement} screen
 */
export async function awaitPress(label, screen) {
  const button = html("button", { class: "primary" }, label);
  const pressed = new Promise((resolve) => button.addEventListener("click", resolve));
  screen.append(button);
  await present(screen);
  button.focus();
  await pressed;
}

/**
 * A picture or clip, fetched and decoded, so that showing it takes one frame.
 * @param {string} url
 * @param {string} name of its file, for a message
 */
export async function loadStimulus(url, name) {
  const response = await fetch(url);
  if (!response.ok) throw await failureOf(response);
  const content = await response.blob();
  const style = { class: "stimulus", elementtiming: "stimulus" };
  const element = content.type.startsWith("video/")
    ? html("video", { ...style, playsinline: "", preload: "auto" })
    : html("img", { ...style, alt: "The stimulus" });
  element.src = URL.createObjectURL(content);
  const ready = element instanceof HTMLImageElement ? element.decode() : firstFrameOf(element);
  // A picture that is cut short decodes as far as it goes, but gives no bitmap.
  const whole = /^image\/(?!svg)/.test(content.type) && createImageBitmap(content).then((bitmap) => bitmap.close());
  await Promise.all([ready, whole]).catch(() => {
    throw new Refusal(`this browser cannot decode “${name}”: it is damaged, or not ${content.type}`);
  });
  return element;
}

/** @param {HTMLVideoElement} video */
function firstFrameOf(video) {
  return new Promise((resolve, reject) => {
    video.addEventListener("loadeddata", resolve);
    video.addEventListener("error", reject);
  });
}
