// The figures along the top, and the overloads and islands above the diagram.
import { add, elapsed, fill, find, part, whole, write } from "./dom.mjs";

/** @import {Drill, Reading, State} from "./api.mjs" */
/** @import {Row} from "./dom.mjs" */

const MOST_DANGERS = 4;
const OVERLOAD_LIMIT_SECONDS = 1800;

/** @param {string} text @param {string | false} tone @returns {[string, string]} */
const flagged = (text, tone) => (tone ? [`▲ ${text}`, tone] : [text, ""]);

/** @param {number | null} seconds @param {number} limit In minutes. @returns {[string, string]} */
export function stopwatch(seconds, limit) {
  if (seconds === null) return ["—", "idle"];
  return seconds > 60 * limit ? [`${elapsed(seconds)} late`, "trouble"] : [elapsed(seconds), "warning"];
}

/** @param {Reading} now */
export const aceOf = (now) =>
  flagged(`${whole(now.controlErrorMw)} MW`, Math.abs(now.controlErrorMw) > 0.01 * now.loadMw && "trouble");

/** @param {Reading} now */
export const reserveOf = (now) =>
  flagged(`${whole(now.reserveMw)} / ${whole(now.largestMw)}`, now.reserveMw < 0.98 * now.largestMw && "warning");

/** @param {Drill} drill @param {State} state @returns {[string, string, string][]} */
function figures(drill, { time, now, shedMw, alertDue, alertDeclared, recovering, unrestored }) {
  const off = Math.abs(now.frequencyHz - drill.nominalHz);
  /** @type {[string, string, string]} */
  const alert =
    drill.role === "instructor" && !drill.isRun
      ? ["EEA / due", ...flagged(`${alertDeclared} / ${alertDue}`, alertDue !== alertDeclared && "warning")]
      : ["EEA", ...flagged(`${alertDeclared}`, alertDeclared > 0 && "warning")];
  return [
    ["Time", time, ""],
    ["Frequency", ...flagged(`${now.frequencyHz.toFixed(3)} Hz`, off > 0.2 ? "trouble" : off > 0.02 && "warning")],
    ["ACE", ...aceOf(now)],
    ["Reserve / need", ...reserveOf(now)],
    ["Load shed", ...flagged(`${whole(shedMw)} MW`, shedMw >= 0.5 && "trouble")],
    alert,
    ["15-min clock", ...stopwatch(recovering, 15)],
    ["105-min clock", ...stopwatch(unrestored, 105)],
  ];
}

/** @param {State["overloads"][0]} overload @param {(name: string) => void} locate @returns {Row} */
function overloadRow({ name, flow, limit, emergency, seconds, tripsIn }, locate) {
  const ratings = `normal ${whole(limit)}${emergency === null ? "" : `, emergency ${whole(emergency)}`}`;
  const left = OVERLOAD_LIMIT_SECONDS - seconds;
  const deadline = left >= 0 ? `relieve within ${elapsed(left)}` : `${elapsed(-left)} late`;
  return {
    cells: [
      `▲ ${name}`,
      `${whole(flow)} MW, ${whole((100 * flow) / limit)}%`,
      ratings,
      `for ${elapsed(seconds)}`,
      tripsIn !== null && tripsIn < Math.max(left, OVERLOAD_LIMIT_SECONDS) ? `trips in ${elapsed(tripsIn)}` : deadline,
    ],
    tone: tripsIn !== null || left < 0 ? "trouble" : "warning",
    pick: () => locate(name),
  };
}

/** @param {State["islands"][0]} island @param {number} index @returns {Row} */
const islandRow = ({ frequencyHz, loadMw, generationMw }, index) => ({
  cells: [
    index === 0 ? "◆ Main island" : `◆ Island ${index + 1}`,
    frequencyHz > 0 ? `${frequencyHz.toFixed(3)} Hz` : "dark",
    `${whole(generationMw)} MW made, ${whole(loadMw)} MW served`,
  ],
  tone: index === 0 ? "" : "island",
});

/** @param {Row[]} rows */
const firstOf = (rows) =>
  rows.length > MOST_DANGERS
    ? [...rows.slice(0, MOST_DANGERS - 1), { cells: [`${rows.length - MOST_DANGERS + 1} more`] }]
    : rows;

/** @param {Drill} drill @param {(name: string) => void} locate @returns {(state: State) => void} */
export function createFigures(drill, locate) {
  return (state) => {
    figures(drill, state).forEach(([label, value, tone], i) => {
      const cell = part("#figures").children[i] ?? add(part("#figures"), "div");
      write(cell.children[0] ?? add(cell, "dt"), label);
      write(Object.assign(cell.children[1] ?? add(cell, "dd"), { className: tone }), value);
    });
    const overloads = state.overloads.map((overload) => overloadRow(overload, locate));
    const islands = state.islands.length > 1 ? state.islands.map(islandRow) : [];
    fill(find("#dangers tbody", HTMLTableSectionElement), [...firstOf(overloads), ...firstOf(islands)]);
  };
}
