/** The shapes of the server's JSON. Those of the public API are described in openapi.json. */

/** @typedef {"LOOSE"|"STALE"|"BEHIND"|"NO_RESULT"|"CALIBRATING"|"NO_MODEL"|"OK"|"ENDED"} Condition */

/**
 * @typedef {object} Result
 * @property {string} model
 * @property {string} modelName
 * @property {string} status
 * @property {string} detail
 * @property {?string} label
 * @property {Record<string, number>} probabilities
 * @property {string[]} flags
 * @property {Record<string, number>} smoothedProbabilities
 * @property {?string} smoothedLabel
 * @property {?string} evidence
 */

/**
 * @typedef {object} Headset
 * @property {string} headset
 * @property {string} session
 * @property {string} participant
 * @property {boolean} simulated
 * @property {Condition} state
 * @property {string} message
 * @property {number} sessionSeconds
 * @property {number} lagSeconds
 * @property {number} gaps
 * @property {number} missedWindows
 * @property {number} rate
 * @property {string[]} sites
 * @property {string[]} quality
 * @property {?number} valence
 * @property {?number} smoothedValence
 * @property {{ago: number, valence: number, smoothedValence: ?number}[]} valenceTrend
 * @property {Result[]} results
 */

/**
 * @typedef {object} Bands
 * @property {string[]} sites
 * @property {string[]} quality
 * @property {Record<string, number[]>} power
 * @property {Record<string, Record<string, number>>} asymmetry
 */

/** @typedef {{kind: string, time: string, text: string}} Mark */

/**
 * @typedef {object} Model
 * @property {string} id
 * @property {string} name
 * @property {?string} participant
 * @property {string} recipe
 * @property {string} classifier
 * @property {string[]} classes
 * @property {boolean} simulated
 * @property {?{cv: string, balancedAccuracy: ?number, low: number, high: number, chance: number,
 *   regression: ?{correlation: number}}} heldOut
 * @property {number} participants
 * @property {number} trials
 */

export {};
