// What if: the next minutes with some actions, and without them.
import { fill, find, part, say, whole, write } from "./dom.mjs";
import { send } from "./orders.mjs";

/** @import {Command, Prospect} from "./api.mjs" */

const MOST_EVENTS = 6;

/** @type {[string, (prospect: Prospect) => string][]} */
const MEASURES = [
  ["ACE", (prospect) => `${whole(prospect.controlErrorMw)} MW`],
  ["Lowest settled frequency", (prospect) => `${prospect.lowestHz.toFixed(3)} Hz`],
  ["Contingency reserve", (prospect) => `${whole(prospect.reserveMw)} MW`],
  ["Load shed", (prospect) => `${whole(prospect.shedMw)} MW`],
  ["Most loaded line", (prospect) => `${prospect.worstLine} ${whole(prospect.worstLoading)}%`],
  ["Alarms and relays", (prospect) => prospect.events.slice(0, MOST_EVENTS).join("; ") || "None"],
];

/** @param {Command} command */
export const inWords = (command) => [command.action, command.target, command.amount].filter(Boolean).join(" ");

/** @param {Command[]} actions @param {() => void} orderAll */
export async function preview(actions, orderAll) {
  say("Working it out…");
  /** @type {{minutes: number, without: Prospect, with: Prospect} | null} */
  const result = await send("what-if", { actions });
  if (!result) return;
  const table = find("#prospects", HTMLTableElement);
  write(part("#preview h2"), `What if: ${actions.map(inWords).join(", ")}`);
  fill(table.createTHead(), [{ cells: [`In ${result.minutes} minutes`, "Without it", "With it"] }]);
  fill(
    table.tBodies[0],
    MEASURES.map(([label, text]) => ({ cells: [label, text(result.without), text(result.with)] })),
  );
  say("");
  Object.assign(part("#order-all"), { hidden: actions.some(({ action }) => action === "trip"), onclick: orderAll });
  find("#preview", HTMLDialogElement).showModal();
}
