import { call } from "../common/api.js";

const ROUND_TRIPS = 8;

/**
 * Finds the server's clock as NTP does: of a few round trips the quickest is trusted, and the
 * server is taken to have answered in its middle. The error is at most half that trip. The
 * browser's own date is never used, so it may be wrong by any amount.
 * @returns {Promise<number>} what to add to performance.now() for milliseconds since 1970
 */
export async function measureOffset() {
  let best = { trip: Infinity, offset: 0 };
  for (let i = 0; i < ROUND_TRIPS; i++) {
    const asked = performance.now();
    /** @type {{now: number}} */
    const { now } = await call("/api/clock");
    const trip = performance.now() - asked;
    if (trip < best.trip) best = { trip, offset: now - (asked + trip / 2) };
  }
  return best.offset;
}
