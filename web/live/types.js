// What the station sends, as docs/api.md describes it.

/** @typedef {"high" | "medium" | "low"} Priority */
/** @typedef {Record<"critical_low" | "low" | "high" | "critical_high", number | null>} Limits */
/** @typedef {{by: string, until: string, reason?: string}} Spell A pause, or a time away */
/** @typedef {{vital: string, value: number, limit: number, time: string}} Cause */
/** @typedef {{time: string, verdict: string, irregular?: boolean} & Record<string, any>} Latest */
/** @typedef {{total: number, complete: boolean, missing: string[], band: string, time: string}} Score */
/** @typedef {{parts: Record<string, number | null>, values: Record<string, any>, response: string}} ScoreParts */
/** @typedef {{id: number, name: string, beds: string[], profile: string}} Ward */

/**
 * @typedef {object} Cuff
 * @property {string} device
 * @property {string | null} state
 * @property {string | null} category
 * @property {number} [battery]
 * @property {string | null} heard
 * @property {boolean} clock_wrong
 */

/**
 * @typedef {object} Patient
 * @property {number} id
 * @property {string} name
 * @property {string | null} mrn
 * @property {string | null} born
 * @property {string | null} ward
 * @property {string | null} bed
 * @property {string} profile
 * @property {number | null} interval_min
 * @property {string} admitted
 * @property {string | null} discharged
 * @property {string[]} [cautions]
 */

/**
 * @typedef {object} TileParts
 * @property {Cuff[]} cuffs
 * @property {Record<string, Limits>} limits
 * @property {Record<string, Latest | undefined>} latest
 * @property {[time: string, sys: number, dia: number][]} recent
 * @property {string | null} [due]
 * @property {Spell | null} [away]
 * @property {Spell | null} [paused]
 * @property {number | null} [close_watch] the minutes between measurements
 * @property {boolean} [limits_suggested]
 * @property {Record<string, Record<string, number>>} loosened the profile's, of those off or wider
 * @property {Score | null} [news2]
 * @property {(Score & ScoreParts) | null} [last_news2] of the last full observations
 * @property {string | null} [observations_due]
 */

/** @typedef {Patient & TileParts} Tile */

/**
 * @typedef {object} Alarm
 * @property {number} id
 * @property {number} revision
 * @property {"clinical" | "technical"} kind
 * @property {string} condition
 * @property {string} title
 * @property {string} message
 * @property {number | null} patient
 * @property {string | null} ward
 * @property {string | null} bed
 * @property {string | null} subject
 * @property {Priority} priority
 * @property {boolean} active
 * @property {boolean} open
 * @property {boolean} [paused]
 * @property {boolean} [confirming]
 * @property {{by: string, time: string} | null} acknowledged
 * @property {string} raised
 * @property {string | null} closed
 * @property {Cause[]} causes
 * @property {Cause[]} past_causes
 */

/**
 * One of the station's events, or the stream's own `tick` (each second) or `broken`.
 * @typedef {{event: string, data?: string}} Message
 */

export {};
