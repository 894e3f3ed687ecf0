/** The shapes of the review's JSON. Times are seconds from the session's first sample. */

/** @typedef {(?number)[]} Values */
/** @typedef {{from: number, to: number}} Span */

/**
 * @typedef {object} Trial
 * @property {string} key
 * @property {string} label
 * @property {number} from
 * @property {number} to
 * @property {?number} valence
 * @property {Record<string, number>} ratings
 * @property {boolean} trainable
 */

/** @typedef {{kind: string, from: number, to: number, text: string}} Mark */

/**
 * @typedef {object} Outline
 * @property {string} session
 * @property {string} headset
 * @property {string} participant
 * @property {?string} room
 * @property {boolean} simulated
 * @property {boolean} ended
 * @property {string} start
 * @property {number} seconds
 * @property {number} rate
 * @property {string[]} channels
 * @property {number} traceSeconds
 * @property {Trial[]} trials
 * @property {Mark[]} marks
 * @property {string[]} problems
 * @property {Record<string, string[]>} results
 * @property {import("../common/types.js").Model[]} models
 * @property {number} unarchived
 * @property {string[]} warnings
 */

/**
 * @typedef {object} Bands
 * @property {number[]} seconds
 * @property {number} step
 * @property {Values} usable
 * @property {Record<string, Values>} power
 * @property {string[]} grades
 * @property {Values[]} amplitude
 */

/**
 * @typedef {object} Curves
 * @property {number[]} seconds
 * @property {number} step
 * @property {string[]} statuses
 * @property {Record<string, Values>} probabilities
 * @property {Values} valence
 * @property {Values} smoothedValence
 */

/**
 * @typedef {object} View
 * @property {number} from
 * @property {number} to
 * @property {string[]} channels
 * @property {?{from: number, step: number, low: Values[], high: Values[]}} traces
 * @property {Bands} bands
 * @property {Curves} model
 * @property {?Curves} overlay
 * @property {?{windows: number, sameLabel: ?number, kappa: ?number, valenceCorrelation: ?number}} agreement
 * @property {string} notice
 */

export {};
