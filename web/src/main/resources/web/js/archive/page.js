import { call, Refusal, sentence, sleep } from "../common/api.js";
import { byId, field, html, refill, say, simulatedTag, table } from "../common/dom.js";
import { count, dateAndTime, duration } from "../common/format.js";

/**
 * @typedef {object} Session
 * @property {string} session
 * @property {string} headset
 * @property {string} participant
 * @property {string} start
 * @property {number} seconds
 * @property {number} rate
 * @property {string[]} channels
 * @property {number} gaps
 * @property {?number} usable
 * @property {number} trials
 * @property {boolean} simulated
 * @property {boolean} ended
 * @property {?string} room
 * @property {string[]} notes
 */

/** @typedef {{room: string, people: number, sessions: number, start: string}} Room */
/** @typedef {{total: number, sessions: Session[], warnings: string[], rooms: Room[]}} Listing */

const HEADER = ["Participant", "Started", "Room and notes", "#Length", "#Trials", "#Usable", "#Gaps", "#"];
const REFRESH_MS = 3000;
const TYPING_MS = 250;
const NOTES_SHOWN = 2;
const POOR = 0.8;

let room = new URLSearchParams(location.search).get("room");
let asked = 0;

/** @param {Session} each */
function sessionRow(each) {
  const id = new URLSearchParams({ id: each.session });
  const named = (/** @type {string} */ action) => ({ class: "button", "aria-label": `${action} of ${each.participant}` });
  const usable = each.usable === null ? "–" : `${Math.floor(100 * each.usable + 1e-9)} %`;
  return [
    [
      html("strong", {}, `${each.participant} `),
      simulatedTag(each.simulated),
      html("small", {}, `${each.headset}, ${count(each.channels.length, "channel")} at ${Math.round(each.rate)} Hz`),
    ],
    [dateAndTime(each.start), html("small", { title: each.session }, `session ${each.session.slice(0, 8)}`)],
    [each.room, ...notes(each.notes)],
    [duration(each.seconds), !each.ended && html("small", {}, "not ended")],
    String(each.trials),
    html("span", { class: (each.usable ?? 1) < POOR ? "usable poor" : "usable" }, usable),
    String(each.gaps),
    [
      html("a", { ...named("Review the session"), href: `/review?${id}` }, "Review"),
      html("a", { ...named("Download the session"), href: `/api/session.bdf?${id}` }, "↓ BDF"),
    ],
  ];
}

/** Those that match the search come first. @param {string[]} all */
function notes(all) {
  const words = field("search").value.toLowerCase().split(/\s+/).filter(Boolean);
  const matches = (/** @type {string} */ note) => Number(words.some((word) => note.toLowerCase().includes(word)));
  const shown = all.toSorted((a, b) => matches(b) - matches(a)).slice(0, NOTES_SHOWN);
  return [
    ...shown.map((note) => html("small", { class: "notes" }, note.length > 120 ? `${note.slice(0, 119)}…` : note)),
    all.length > shown.length && html("small", {}, "and more"),
  ];
}

/** @param {Room} each */
function roomRow(each) {
  const query = new URLSearchParams({ room: each.room });
  const chosen = each.room === room;
  const filter = html("button", { "aria-pressed": String(chosen) }, chosen ? "Show all sessions" : "Show its sessions");
  filter.addEventListener("click", () => {
    room = chosen ? null : each.room;
    history.replaceState(null, "", room === null ? "/archive" : `/archive?${query}`);
    refresh();
  });
  const report = html("a", { class: "button", href: `/api/scenes/report?${query}`, target: "_blank" }, "Scenes");
  const csv = html("a", { class: "button", href: `/api/scenes.csv?${query}` }, "↓ CSV");
  const actions = html("span", { class: "row actions" }, filter, report, csv);
  return [html("strong", {}, each.room), dateAndTime(each.start), String(each.people), String(each.sessions), actions];
}

/** @param {Listing} listing @param {string} search */
function show({ total, sessions, warnings, rooms }, search) {
  const listed = total > sessions.length ? `The newest ${sessions.length} of ${total} sessions` : count(total, "session");
  const narrowed = `${room === null ? "" : ` in ${room}`}${search ? ` for “${search}”` : ""}`;
  say("summary", `${listed}${narrowed}. Signal takes up to 30 s to get here.`);
  say("outcome", warnings.join("\n"));
  refill(byId("rooms"), [rooms, room], () => [table(["Room", "Latest start", "#People", "#Sessions", "#"], rooms.map(roomRow))]);
  refill(byId("sessions"), [sessions, search], () => [table(HEADER, sessions.map(sessionRow))]);
  byId("rooms").hidden = rooms.length === 0;
  byId("sessions").hidden = byId("all-scenes").hidden = total === 0;
}

async function refresh() {
  const turn = ++asked;
  const search = field("search").value.trim();
  let away = "";
  try {
    /** @type {Listing} */
    const listing = await call(`/api/sessions?${new URLSearchParams(room === null ? { search } : { search, room })}`);
    if (turn === asked) show(listing, search);
  } catch (error) {
    if (error instanceof Refusal) {
      say("summary", "");
      say("outcome", sentence(error));
    } else {
      away = `${sentence(error)} This list may be old. Trying again…`;
    }
  }
  say("connection", away);
  document.body.classList.toggle("offline", away !== "");
}

let typing = 0;
byId("search").addEventListener("input", () => {
  clearTimeout(typing);
  typing = setTimeout(refresh, TYPING_MS);
});

for (;;) {
  const started = performance.now();
  if (!document.hidden || asked === 0) await refresh();
  // A large archive is slow to list, and must not keep the server busy.
  await sleep(Math.max(REFRESH_MS, 5 * (performance.now() - started)));
}
