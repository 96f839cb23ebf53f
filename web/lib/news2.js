// Which NEWS2 to go by, wherever one is shown.

/** @typedef {{band: string, total: number}} Ranked */

const BANDS = ["low", "low_medium", "medium", "high"];

/**
 * A 3 in one part calls for more than a total of 4 does, so the band counts before the total.
 * @param {Ranked | null | undefined} score
 */
export const scoreRank = (score) => (score ? 100 * BANDS.indexOf(score.band) + score.total : -1);

/**
 * Newer values may raise the score of the last full observations, but never lower it.
 * @param {Ranked | null | undefined} latest
 * @param {Ranked | null | undefined} last the last complete score
 */
export const scoreRises = (latest, last) => scoreRank(latest) > scoreRank(last);
