// The instructor's page of a whole class.
import { call, reasonOf, token, withToken } from "./api.mjs";
import { add, commandOf, fill, find, part, whole, write } from "./dom.mjs";
import { aceOf, reserveOf, stopwatch } from "./figures.mjs";
import { send } from "./orders.mjs";

/** @import {Command, Reading, Status} from "./api.mjs" */
/**
 * @typedef {{time: string, status: Status, now: Reading, shedMw: number, alertDeclared: number, alertDue: number,
 *   recovering: number | null, overloads: number, islands: number, alarms: number}} Standing
 */
/** @typedef {{name: string, link: string, scores: number[], state: Standing | null}} Trainee */

const REFRESH_MS = 500;
const COLUMNS = ["Clock", "ACE", "Reserve / need", "Shed", "EEA / due", "15-min", "Grid", "Alarms", "Scores"];

const who = find("#who", HTMLSelectElement);
const table = find("#class table", HTMLTableElement);

/** @param {Command} command */
const order = (command) => send("instructor", command, who.value && `grids/${who.value}/`);

/** @param {Status} status */
function clockOf({ begun, paused, speed, hasDebrief }) {
  if (hasDebrief) return "over";
  if (!begun) return "waiting";
  return paused ? "paused" : `${speed}×`;
}

/** Each cell's text and tone. @param {Standing} state @param {number[]} scores @returns {[string, string][]} */
function cellsOf({ time, status, now, shedMw, alertDeclared, alertDue, recovering, overloads, islands, alarms }, scores) {
  const dangers = [overloads > 0 ? `${overloads} overloaded` : "", islands > 1 ? `${islands} islands` : ""].filter(Boolean);
  return [
    [`${time} ${clockOf(status)}`, ""],
    aceOf(now),
    reserveOf(now),
    shedMw >= 0.5 ? [`▲ ${whole(shedMw)} MW`, "trouble"] : ["0 MW", ""],
    alertDeclared === alertDue ? [`${alertDeclared} / ${alertDue}`, ""] : [`▲ ${alertDeclared} / ${alertDue}`, "warning"],
    stopwatch(recovering, 15),
    dangers.length ? [`▲ ${dangers.join(", ")}`, "trouble"] : ["normal", "idle"],
    [`${alarms}`, alarms ? "warning" : "idle"],
    [scores.map(whole).join(", "), ""],
  ];
}

/** @param {Trainee} trainee @param {number} number */
function addRow({ name, link }, number) {
  add(who, "option", name).value = `${number}`;
  const row = table.tBodies[0].insertRow();
  add(row, "td", name);
  COLUMNS.forEach(() => add(row, "td"));
  Object.assign(add(add(row, "td"), "a", "Open"), {
    href: `grids/${number}/#${token}`,
    target: "_blank",
    rel: "noreferrer",
  });
  const copy = Object.assign(add(add(row, "td"), "input"), {
    value: link,
    readOnly: true,
    size: 12,
    ariaLabel: `Link of ${name}`,
  });
  copy.onfocus = () => copy.select();
  return row;
}

async function refresh() {
  try {
    /** @type {{drill: string, trainees: Trainee[]}} */
    const { drill, trainees } = await call("class");
    write(part("#name"), drill);
    write(Object.assign(part("#mode"), { className: "" }), `instructor · ${trainees.length} trainees`);
    trainees.forEach((trainee, i) => {
      const row = table.tBodies[0].rows[i] ?? addRow(trainee, i + 1);
      const cells = trainee.state ? cellsOf(trainee.state, trainee.scores) : [];
      cells.forEach(([text, tone], column) => write(Object.assign(row.cells[column + 1], { className: tone }), text));
    });
  } catch (error) {
    const reason = error instanceof Error && error.cause ? reasonOf(error) : "No connection: this picture is stale.";
    write(Object.assign(part("#mode"), { className: "trouble" }), `▲ ${reason}`);
  }
  setTimeout(refresh, REFRESH_MS);
}

fill(table.createTHead(), [{ cells: ["Trainee", ...COLUMNS, "Grid's console", "Trainee's link"] }]);
find("#record", HTMLAnchorElement).href = withToken("record");
find("#export", HTMLAnchorElement).href = withToken("record.csv");
for (const button of document.querySelectorAll("button")) {
  const { action } = button.dataset;
  if (action) button.onclick = () => order({ action });
}

const speed = find("#speed", HTMLSelectElement);
for (const times of [1, 5, 10, 20, 60, 120, 300]) add(speed, "option", `${times}×`).value = `${times}`;
speed.onchange = () => order({ action: "speed", amount: speed.value });

const inject = find("#inject", HTMLFormElement);
inject.addEventListener("submit", (event) => {
  event.preventDefault();
  order(commandOf(inject));
});

const note = find("#action", HTMLFormElement);
note.addEventListener("submit", async (event) => {
  event.preventDefault();
  if (await order({ ...commandOf(note), action: "note" })) note.reset();
});

addEventListener("hashchange", () => location.reload());
refresh();
