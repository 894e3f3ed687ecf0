import { completeCommands } from "../common/commands.js";
import { byId, field, fill, html, refill, say } from "../common/dom.js";
import { count, naturally } from "../common/format.js";
import { legend } from "../common/head.js";
import { isTroubled, urgency } from "../common/readings.js";
import { follow } from "../common/stream.js";
import { Rooms } from "./rooms.js";
import { Tile } from "./tile.js";

/** @type {Map<string, Tile>} */
const tiles = new Map();
const rooms = new Rooms(byId("rooms"));
let reconnected = false;

/** @param {{changed: import("../common/types.js").Headset[], gone: string[]}} update */
function apply({ changed, gone }) {
  // A connection starts with the whole wall, so whatever that lacks has gone meanwhile.
  const named = new Set(changed.map((state) => state.headset));
  for (const id of reconnected ? [...tiles.keys()].filter((each) => !named.has(each)) : gone) {
    tiles.get(id)?.element.remove();
    tiles.delete(id);
  }
  reconnected = false;
  for (const state of changed) {
    const tile = tiles.get(state.headset) ?? new Tile(state);
    tiles.set(state.headset, tile);
    tile.show(state);
  }
  arrange();
  summarise();
}

function arrange() {
  const wanted = field("filter").value.trim().toLowerCase();
  const focused = document.activeElement;
  const sorted = [...tiles.values()].sort(
    (a, b) => urgency(a.state) - urgency(b.state) || naturally(a.state.headset, b.state.headset),
  );
  const wall = byId("wall");
  let next = wall.firstElementChild;
  for (const { element, state } of sorted) {
    const hidden = !`${state.headset} ${state.participant}`.toLowerCase().includes(wanted);
    if (element.hidden !== hidden) element.hidden = hidden;
    if (element === next) next = element.nextElementSibling;
    else wall.insertBefore(element, next);
  }
  const unmatched = sorted.length > 0 && sorted.every((tile) => tile.element.hidden);
  say("unmatched", unmatched ? `No headset or person matches “${field("filter").value.trim()}”.` : "");
  if (focused instanceof HTMLElement && focused !== document.activeElement) {
    focused.focus({ preventScroll: true });
  }
}

function summarise() {
  const states = [...tiles.values()].map((tile) => tile.state);
  const troubled = states.filter(isTroubled).length;
  const ended = states.filter((each) => each.state === "ENDED").length;
  refill(byId("summary"), [states.length, troubled, ended], () => [
    `${count(states.length - ended, "headset")} on${ended ? `, ${ended} ended` : ""}`,
    troubled > 0 && html("strong", {}, ` · ${troubled} ${troubled === 1 ? "needs" : "need"} attention`),
  ]);
  const title = `${troubled ? `(${troubled}) ` : ""}Wall · affectstream`;
  if (document.title !== title) document.title = title;
  byId("empty").hidden = states.length > 0;
  byId("legend").hidden = byId("filter").hidden = states.length === 0;
}

fill(byId("legend"), ...legend(), html("span", {}, "Valence runs from −1 (negative) to +1 (positive)."));
byId("filter").addEventListener("input", arrange);
completeCommands();
follow("/api/streams/wall", () => (reconnected = true), { wall: apply, rooms: (all) => rooms.show(all) });
