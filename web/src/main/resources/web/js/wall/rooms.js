import { call, sentence } from "../common/api.js";
import { fill, html, refill, simulatedTag, svg } from "../common/dom.js";
import { count, percent, signed } from "../common/format.js";
import { roomCurve } from "./room-curve.js";

/** @typedef {import("./room-curve.js").Room} Room */

/** The cards of all rooms. A card stays while its room does, so that typing is never disturbed. */
export class Rooms {
  /** @type {Map<string, Card>} */
  #cards = new Map();
  #holder;

  /** @param {HTMLElement} holder */
  constructor(holder) {
    this.#holder = holder;
  }

  /** @param {Room[]} rooms */
  show(rooms) {
    const keys = rooms.map((room) => JSON.stringify([room.room, room.simulated]));
    for (const [key, card] of this.#cards) {
      if (keys.includes(key)) continue;
      card.element.remove();
      this.#cards.delete(key);
    }
    rooms.forEach((room, r) => {
      const card = this.#cards.get(keys[r]) ?? new Card(room);
      this.#cards.set(keys[r], card);
      if (!card.element.isConnected) this.#holder.insertBefore(card.element, this.#holder.children[r] ?? null);
      card.show(room);
    });
  }
}

class Card {
  #heading = html("div", { class: "heading" });
  #curve = html("div", { class: "live" });
  #reading = html("div", { class: "live" });
  #name = html("input", { placeholder: "A scene's name", "aria-label": "A scene's name", maxlength: 200, required: "" });
  #start = html("button", { class: "primary start" });
  #inside = html("button", { class: "inside" });
  #end = html("button", { type: "button", class: "end" });
  #problem = html("p", { role: "status" });
  #room;

  /** @param {Room} room */
  constructor(room) {
    this.#room = room;
    const report = { href: `/api/scenes/report?${new URLSearchParams({ room: room.room })}`, target: "_blank" };
    const form = html("form", { class: "row" }, this.#name, this.#start, this.#inside, this.#end, this.#problem);
    form.append(html("a", report, "Report of the scenes so far"));
    form.addEventListener("submit", async (event) => {
      event.preventDefault();
      const started = await this.#post("/api/scenes", { scene: this.#name.value, next: event.submitter !== this.#inside });
      if (started) this.#name.value = "";
    });
    // The scene is named, so that a second click cannot end the one around it.
    this.#end.addEventListener("click", () => this.#post("/api/scenes/end", { scene: running(this.#room).at(-1) }));
    const body = html("div", { class: "body" }, this.#curve, this.#reading);
    this.element = html("section", { class: "card room" }, this.#heading, body, form);
  }

  /** @param {Room} room */
  show(room) {
    this.#room = room;
    const open = running(room);
    const timed = room.scenes.filter((scene) => scene.from <= room.now && (scene.to ?? Infinity) > room.now);
    const current = open.length > 0 ? open : timed.map((scene) => scene.scene);
    refill(this.#heading, [room.headsets, current], () => [
      html("h2", {}, room.room),
      simulatedTag(room.simulated),
      html("p", {}, `${count(room.headsets, "headset")} on`),
      html("p", { class: "now" }, current.length > 0 ? `Scene: ${current.join(" › ")}` : "No scene"),
    ]);
    fill(this.#curve, roomCurve(room, this.#curve.clientWidth));
    fill(this.#reading, ...reading(room));
    refill(this.#start, open.length > 0, () => [open.length > 0 ? "Next scene" : "Start scene"]);
    refill(this.#inside, open, () => ["Start inside it"]);
    refill(this.#end, open, () => ["End scene"]);
    this.#inside.hidden = open.length === 0;
    this.#end.disabled = open.length === 0;
  }

  /** @param {string} path @param {object} body */
  async #post(path, body) {
    try {
      /** @type {{warnings: string[]}} */
      const { warnings } = await call(path, { room: this.#room.room, ...body });
      this.#problem.textContent = warnings.map(sentence).join(" ");
      return true;
    } catch (error) {
      this.#problem.textContent = sentence(error);
      return false;
    }
  }
}

/** The names of the scenes that wait for their end, the outermost first. @param {Room} room */
function running(room) {
  return room.scenes.filter((scene) => scene.to === null).map((scene) => scene.scene);
}

/** @param {Room} room */
function reading({ latest, curve, late, headsets }) {
  if (!latest) {
    const why = "No results: no model is active, or the pipeline is behind. Scenes can still be marked.";
    return [html("p", { class: "note" }, headsets > 0 ? why : "Nobody is sending.")];
  }
  const { valence, low, high } = curve[curve.length - 1];
  const interval = low === null || high === null ? "no interval for one person" : `${signed(low)} to ${signed(high)}`;
  const shares = Object.entries(latest.shares).sort(([a], [b]) => a.localeCompare(b));
  return [
    html("p", { class: "figure" }, valence === null ? "–" : signed(valence)),
    html("p", {}, html("small", {}, valence === null ? "no valence" : `mean valence, ${interval}`)),
    html("p", {}, `${latest.usable} of ${latest.people} usable`),
    ...shares.map(([label, share]) =>
      html(
        "div",
        { class: "share" },
        html("span", { title: label }, label),
        svg("svg", { "aria-hidden": "true" }, svg("rect", { width: `${100 * share}%`, height: 10, rx: 2 })),
        html("span", { class: "number" }, percent(share)),
      ),
    ),
    latest.evidence !== "ABOVE_CHANCE" && html("p", { class: "note" }, "The model has not been shown to beat chance."),
    late > 0 && html("p", { class: "note" }, `${count(late, "window")} came late or from a wrong clock.`),
  ];
}
