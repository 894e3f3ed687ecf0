/** The shapes of the experiment's JSON. openapi.json describes the fields that programs may rely on. */

/**
 * @typedef {object} Procedure
 * @property {number} baselineSeconds
 * @property {number} whiteSeconds
 * @property {number} countdownSeconds
 * @property {number} stimulusSeconds
 * @property {number} ratingSeconds
 * @property {number} scale
 * @property {("valence"|"arousal")[]} ratings
 */

/**
 * @typedef {object} Agreement
 * @property {{stimulus: string, norm: number, rating: number}[]} pairs
 * @property {?number} spearman
 * @property {?number} bias
 * @property {?number} low
 * @property {?number} high
 */

/** @typedef {{title: ?string, questions: {text: string, options: string[]}[], cutOff: ?number}} Questionnaire */
/** @typedef {"READY"|"RUNNING"|"PAUSED"|"HELD"|"STOPPED"|"FINISHED"} State */

/**
 * @typedef {object} Result
 * @property {string} stimulus
 * @property {string} label
 * @property {number} norm
 * @property {Record<string, number>} ratings
 * @property {"AWAITED"|"USABLE"|"LOOSE"|"MISSING"} signal
 */

/**
 * @typedef {object} Seat
 * @property {string} headset
 * @property {string} participant
 * @property {string} code
 * @property {boolean} joined
 * @property {boolean} rated
 * @property {?number[]} answers
 * @property {?number} score
 * @property {?("SCREENED"|"LEFT")} out
 * @property {?string} held
 * @property {?string} trouble
 * @property {?string} stranger
 * @property {string[]} looseSites
 * @property {string[]} sitesGivenUp
 * @property {number} saved
 * @property {string[]} unusable
 * @property {Result[]} results
 * @property {?Agreement} agreement
 * @property {?string} model
 */

/**
 * @typedef {object} Run
 * @property {string} id
 * @property {string} created
 * @property {State} state
 * @property {boolean} led
 * @property {number} seed
 * @property {Procedure} procedure
 * @property {boolean} placeholders
 * @property {string[]} instructions
 * @property {?Questionnaire} questionnaire
 * @property {number} trials
 * @property {boolean} rested
 * @property {number} shown
 * @property {number} done
 * @property {number} latest
 * @property {number} ratingSecondsLeft
 * @property {?string} next
 * @property {string[]} skipped
 * @property {Seat[]} seats
 */

/**
 * @typedef {object} Outline
 * @property {Procedure} procedure
 * @property {boolean} placeholders
 * @property {number} trials
 * @property {number} questions
 * @property {{stimulus: string, positive: boolean, file: ?string}[]} stimuli
 * @property {string[]} rowsWithoutFile
 * @property {string[]} filesWithoutRow
 */

export {};
