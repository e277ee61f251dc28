import { createActions, send } from "./actions.mjs";
import { call, follow, token } from "./api.mjs";
import { createDiagram } from "./diagram.mjs";
import { add, find, part, write } from "./dom.mjs";
import { createInstructor } from "./instructor.mjs";
import { createPanels } from "./panels.mjs";
import { createTrends } from "./trends.mjs";

/** @import {Drill, State} from "./api.mjs" */

/** @param {string} text */
const report = (text, tone = "") => write(Object.assign(part("#mode"), { className: tone }), text);

/** @param {Drill} drill */
function open(drill) {
  const briefing = find("#briefing", HTMLDialogElement),
    offer = createActions(drill);
  /** @type {State | null} */
  let latest = null;
  const pick = (/** @type {string} */ kind, /** @type {string} */ name) =>
    offer(kind, name, latest?.lines[drill.lines.findIndex((line) => line.name === name)]?.status !== "closed");
  const panels = createPanels(drill, pick, (number) => send("actions", { action: "acknowledge", target: `${number}` }));
  const views = [
    ...(drill.role === "instructor" ? [createInstructor(drill)] : []),
    panels.show,
    createDiagram(drill, pick),
    createTrends(drill),
  ];

  document.title = `${drill.name} - GridOps`;
  for (const heading of ["#name", "#briefing h2"]) write(part(heading), drill.name);
  for (const paragraph of drill.briefing.split(/\n\s*\n/)) add(part("#briefing-text"), "p", paragraph);
  for (const objective of drill.objectives) add(part("#objectives"), "li", objective);
  part("#action").hidden = drill.role === "viewer";
  part("#show-briefing").onclick = () => briefing.showModal();
  part("#begin").onclick = () => send("actions", { action: "begin" });
  part("#acknowledge").onclick = () => send("actions", { action: "acknowledge" });
  find("#debrief", HTMLAnchorElement).href = `debrief?token=${encodeURIComponent(token)}`;
  listenForKeys(drill, panels.choose);

  follow(
    (state) => {
      const { begun, paused, speed, busy, hasDebrief } = state.status;
      if (!latest && !begun && !state.over && drill.role === "operator") briefing.showModal();
      latest = state;
      const clock = hasDebrief
        ? "over"
        : (paused || state.over) && busy
          ? busy.toLowerCase()
          : paused
            ? "paused"
            : `${speed}×`;
      report(
        `${drill.role} · ${clock} · ${state.automatic ? "automatic" : state.deploying ? "reserve deploying" : "manual"}`,
      );
      part("#begin").hidden = begun || drill.role === "viewer";
      part("#debrief").hidden = !hasDebrief;
      for (const show of views) show(state);
    },
    (reason) => report(`▲ ${reason}`, "trouble"),
  );
}

/** @param {Drill} drill @param {(index: number) => void} choose */
function listenForKeys(drill, choose) {
  /** @type {Record<string, string>} */
  const buttons = { "?": "#show-briefing" };
  if (drill.role !== "viewer") Object.assign(buttons, { d: "#deploy", a: "#acknowledge", w: "#what-if" });
  if (drill.role === "instructor") Object.assign(buttons, { " ": "#run", ".": "#step" });
  addEventListener("keydown", (event) => {
    const focused = document.activeElement,
      key = event.key.toLowerCase();
    if (key === "escape" && focused instanceof HTMLElement) focused.blur();
    const taken =
      focused?.matches(key === " " ? "input, select, button" : "input, select") || document.querySelector("dialog[open]");
    if (taken || event.ctrlKey || event.metaKey || event.altKey) return;
    if (key === "/") part("#action select").focus();
    else if (/^[1-5]$/.test(key)) choose(Number(key) - 1);
    else if (buttons[key]) part(buttons[key]).click();
    else return;
    event.preventDefault();
  });
}

addEventListener("hashchange", () => location.reload());
call("drill").then(open, (error) => report(`▲ ${error.message}`, "trouble"));
