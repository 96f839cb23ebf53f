// The marks on a tile: what someone should know of a bed that is neither a value nor an alarm.
import { instant, now, spanText, timeText } from "../../lib/time.js";
import { VITALS, valueText } from "../../lib/vitals.js";
import { cautionsOf } from "../../ui/identity.js";

/** @import { Alarm, Limits, Tile } from "../../live/types.js" */
/** @typedef {{kind: string, text: string, title: string}} Mark */

/** @param {Tile} tile */
function limitMarks(tile) {
  const all = Object.entries(tile.loosened).flatMap(([vital, limits]) =>
    Object.entries(limits).map(([limit, usual]) => {
      const value = tile.limits[vital][/** @type {keyof Limits} */ (limit)];
      const name = `${VITALS[vital].label} ${limit.replace("_", " ")}`;
      const is = value === null ? "off" : valueText(vital, value);
      return { off: value === null, words: `${name} ${is}, usually ${valueText(vital, usual)}` };
    }),
  );
  /** @type {(off: boolean, kind: string, text: string) => Mark[]} */
  const markOf = (off, kind, text) => {
    const words = all.filter((limit) => limit.off === off).map((limit) => limit.words);
    return words.length ? [{ kind, text, title: words.join("; ") }] : [];
  };
  return { off: markOf(true, "off", "Limits off"), wider: markOf(false, "wider", "Wider limits") };
}

/** @param {Tile} tile */
function dueMarks({ observations_due: due }) {
  if (!due || instant(due) > now()) return [];
  return [{ kind: "due", text: "Obs due", title: `Full observations were due ${timeText(due)}` }];
}

/** @param {Tile["last_news2"]} score */
function scoreMarks(score) {
  if (!score) return [];
  const text = `Full NEWS2 ${score.total}, ${spanText(now() - instant(score.time))}`;
  return [{ kind: "score", text, title: `The last complete score, at ${timeText(score.time)}` }];
}

/** @param {Tile} tile @param {Alarm[]} alarms */
function watchMarks({ close_watch }, alarms) {
  const again = "A first value beyond a limit is silent until the cuff has measured again";
  const close = `After a critical pressure, the cuff measures every ${close_watch} minutes`;
  return [
    alarms.some(({ confirming }) => confirming) && ["Measuring again", again],
    close_watch && ["Close watch", close],
  ].flatMap((words) => (words ? { kind: "watch", text: words[0], title: words[1] } : []));
}

/**
 * The most important first, since a small tile has room for few.
 * @param {Tile} tile
 * @param {Tile["last_news2"]} displaced a complete score whose place a worse, partial one has taken
 * @param {Alarm[]} alarms the patient's
 * @returns {Mark[]}
 */
export function marksOf(tile, displaced, alarms) {
  const { off, wider } = limitMarks(tile);
  const cautions = cautionsOf(tile).map((words) => ({ kind: "caution", ...words }));
  return [
    ...off,
    ...cautions,
    ...watchMarks(tile, alarms),
    ...wider,
    ...dueMarks(tile),
    ...scoreMarks(displaced),
  ];
}
