/** How a room's phones join: a QR code and a short code for each seat. */
import { call, persist } from "../common/api.js";
import { html } from "../common/dom.js";
import { present } from "./link.js";
import { button } from "./orders.js";

/** @typedef {import("./types.js").Run} Run */
/** @typedef {{url: string, others: string[], warning: ?string}} Room */

/** @returns {Promise<Room>} */
export function findRoom() {
  return persist(() => call(`/api/experiment/room?${new URLSearchParams({ origin: location.origin })}`));
}

/** @param {Run} run @param {Room} room @param {import("./lobby.js").Order} order */
export function roomCards(run, room, order) {
  const joined = present(run).filter((seat) => seat.joined).length;
  const without = run.questionnaire ? "The run can begin once all have answered." : "A seat without a device gives no ratings.";
  const elsewhere = room.others.length > 0 ? ` On another network, try ${room.others.join(" or ")}.` : "";
  return [
    html("p", {}, "Scan your seat's code, or open ", html("strong", { class: "address" }, room.url), " and type it."),
    room.warning !== null && html("p", { class: "notice" }, room.warning),
    html("div", { class: "seats" }, ...run.seats.map((seat) => card(run, seat, order))),
    html("small", { role: "status" }, `${joined} of ${present(run).length} have joined. ${without}`),
    joined === 0 && room.warning === null &&
      html("small", {}, `If no phone gets through, it is not on this computer's network, or a firewall is in the way.${elsewhere}`),
  ];
}

/** @param {Run} run @param {import("./types.js").Seat} seat @param {import("./lobby.js").Order} order */
function card(run, { headset, participant, code, joined, answers, out }, order) {
  // The code is in the picture's address only so that a new one is fetched with it.
  const picture = `/api/runs/${run.id}/qr?${new URLSearchParams({ headset, origin: location.origin, code })}`;
  const status = run.questionnaire && !answers ? "Joined, and answering" : "Joined";
  const body = joined
    ? [html("p", { class: "joined" }, `✓ ${status}`), button("New code", () => order("codes", { headset }))]
    : [html("img", { src: picture, alt: `The QR code of ${headset}` }), html("code", {}, code)];
  return html(
    "div",
    { class: "seat" },
    html("strong", {}, participant),
    html("small", {}, headset),
    ...(out === null ? body : [html("p", {}, "Please see the experimenter")]),
    out === null && run.questionnaire !== null && !answers &&
      button("Do without", () => confirm(`Take ${participant} out of this run?`) && order("leavers", { headset })),
  );
}
