import { call, persist, sentence } from "../common/api.js";
import { byId, fill, html, say, simulatedTag, table } from "../common/dom.js";
import { count, dateAndTime, duration, percent } from "../common/format.js";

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
 * @property {?number} quality
 * @property {number} trials
 * @property {boolean} simulated
 * @property {boolean} ended
 */

const HEADER = ["Participant", "Started", "#Length", "#Trials", "#Usable", "#Gaps", "#Signal"];

/** @param {Session} each */
function row(each) {
  const download = {
    class: "button",
    href: `/api/session.bdf?${new URLSearchParams({ id: each.session })}`,
    "aria-label": `Download the session of ${each.participant} as BDF`,
  };
  return [
    [
      html("strong", {}, `${each.participant} `),
      simulatedTag(each.simulated),
      html("small", {}, `${each.headset}, ${count(each.channels.length, "channel")} at ${Math.round(each.rate)} Hz`),
    ],
    [dateAndTime(each.start), html("small", { title: each.session }, `session ${each.session.slice(0, 8)}`)],
    [duration(each.seconds), !each.ended && html("small", {}, "not ended")],
    String(each.trials),
    each.quality === null ? "–" : percent(each.quality),
    String(each.gaps),
    html("a", download, "↓ BDF"),
  ];
}

try {
  /** @type {{total: number, sessions: Session[], warnings: string[]}} */
  const { total, sessions, warnings } = await persist(() => call("/api/sessions"));
  const listed = total > sessions.length ? `The newest ${sessions.length} of ${total} sessions` : count(total, "session");
  say("summary", `${listed} at ${new Date().toLocaleTimeString("en-GB")}. Signal takes up to 30 s to get here.`);
  say("outcome", warnings.join("\n"));
  fill(byId("sessions"), table(HEADER, sessions.map(row)));
  byId("sessions").hidden = total === 0;
} catch (error) {
  say("summary", "");
  say("outcome", sentence(error));
}
