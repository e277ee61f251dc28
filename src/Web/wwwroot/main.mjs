import { createActions } from "./actions.mjs";
import { createAlarms } from "./alarms.mjs";
import { call, follow, withToken } from "./api.mjs";
import { createDiagram } from "./diagram.mjs";
import { add, commandOf, find, part, write } from "./dom.mjs";
import { createFigures } from "./figures.mjs";
import { createInstructor } from "./instructor.mjs";
import { send } from "./orders.mjs";
import { createTables } from "./tables.mjs";
import { createTrends } from "./trends.mjs";

/** @import {Drill, State} from "./api.mjs" */

/** @param {string} text */
const report = (text, tone = "") => write(Object.assign(part("#mode"), { className: tone }), text);

/** @param {State} state */
function clockOf({ over, status: { paused, speed, busy, hasDebrief } }) {
  if (hasDebrief || (over && !busy)) return "over";
  if ((paused || over) && busy) return busy.toLowerCase();
  return paused ? "paused" : `${speed}×`;
}

/** @param {State} state */
function controlOf({ automatic, deploying, agc }) {
  if (deploying) return "reserve deploying";
  return `${automatic ? "automatic" : "manual"}, AGC ${agc ? "on" : "off"}`;
}

/** @param {Drill} drill */
function prepare(drill) {
  document.title = `${drill.name} - GridOps`;
  document.body.classList.toggle("run", drill.isRun);
  for (const heading of ["#name", "#briefing h2"]) write(part(heading), drill.name);
  for (const paragraph of drill.briefing.split(/\n\s*\n/)) add(part("#briefing-text"), "p", paragraph);
  for (const objective of drill.objectives) add(part("#objectives"), "li", objective);
  part("#action").hidden = drill.role === "viewer";
  part("#show-briefing").onclick = () => find("#briefing", HTMLDialogElement).showModal();
  part("#begin").onclick = () => send("actions", { action: "begin" });
  part("#acknowledge").onclick = () => send("actions", { action: "acknowledge" });
  find("#debrief", HTMLAnchorElement).href = withToken("debrief");

  // What an instructor writes is a note for the record, which the trainee does not see during the drill.
  const log = find("#write", HTMLFormElement);
  const isNote = drill.role === "instructor";
  if (isNote) find("#write input", HTMLInputElement).placeholder = "Write a note for the record";
  log.onsubmit = async (event) => {
    event.preventDefault();
    if (await send(isNote ? "instructor" : "actions", { ...commandOf(log), action: isNote ? "note" : "log" })) log.reset();
  };
}

/** @param {Drill} drill */
function open(drill) {
  prepare(drill);
  const actions = createActions(drill);
  /** @type {State | null} */
  let latest = null;

  /** @param {string} kind @param {string} name */
  function pick(kind, name) {
    diagram.mark(name);
    find("#inject [name=target]", HTMLInputElement).value = kind === "bus" ? `bus:${name}` : name;
    const line = latest?.lines[drill.lines.findIndex((each) => each.name === name)];
    if (!drill.isRun) actions.offer(kind === "line" && line?.status !== "closed" ? "open line" : kind, name);
  }

  const diagram = createDiagram(drill, pick);
  const tables = createTables(drill, pick);
  const views = [
    ...(drill.role === "instructor" ? [createInstructor(drill)] : []),
    createFigures(drill, tables.locate),
    createAlarms(drill, tables.locate, (number) => send("actions", { action: "acknowledge", target: `${number}` })),
    tables.show,
    actions.show,
    diagram.show,
    createTrends(drill),
  ];
  listenForKeys(drill, tables.choose);
  if (drill.isRun) report("Solving the day-ahead SCUC");

  follow(
    (state) => {
      const { begun, paused, hasDebrief } = state.status;
      if (!latest && !begun && !state.over && drill.role === "operator") find("#briefing", HTMLDialogElement).showModal();
      latest = state;
      report([drill.trainee, drill.role, clockOf(state), controlOf(state)].filter(Boolean).join(" · "));
      part("#begin").hidden = begun || drill.role === "viewer";
      part("#debrief").hidden = !hasDebrief;
      part("#pause").hidden = !state.mayPause || state.over || drill.role !== "operator";
      part("#pause").onclick = () => send("actions", { action: paused ? "run" : "pause" });
      write(part("#pause"), paused ? "Run" : "Pause");
      for (const show of views) show(state);
    },
    (reason) => report(`▲ ${reason}`, "trouble"),
  );
}

/** @param {Drill} drill @param {(index: number) => void} choose */
function listenForKeys(drill, choose) {
  /** @type {Record<string, string>} */
  const buttons = { "?": "#show-briefing", a: "#acknowledge" };
  if (drill.role !== "viewer" && !drill.isRun) Object.assign(buttons, { d: "#deploy", w: "#what-if" });
  if (drill.role === "instructor" && !drill.isRun) Object.assign(buttons, { " ": "#run", ".": "#step" });
  addEventListener("keydown", (event) => {
    const focused = document.activeElement;
    const key = event.key.toLowerCase();
    if (key === "escape" && focused instanceof HTMLElement) focused.blur();
    const taken =
      focused?.matches(key === " " ? "input, select, button" : "input, select") || document.querySelector("dialog[open]");
    if (taken || event.ctrlKey || event.metaKey || event.altKey) return;
    if (key === "/") part("#action select").focus();
    else if (key === "f") part("#filter").focus();
    else if (/^[1-6]$/.test(key)) choose(Number(key) - 1);
    else if (buttons[key]) part(buttons[key]).click();
    else return;
    event.preventDefault();
  });
}

addEventListener("hashchange", () => location.reload());
call("drill").then(open, (error) => report(`▲ ${error.message}`, "trouble"));
