// The operator's action bar, with its preview and its confirmation.
import { call } from "./api.mjs";
import { add, fill, find, part, whole, write } from "./dom.mjs";

/** @import {Command, Drill, Prospect} from "./api.mjs" */

/** @param {string} text */
export function say(text, tone = "") {
  Object.assign(part("#answer"), { textContent: tone ? `▲ ${text}` : text, className: tone });
}

/** @param {string} route @param {Command} command */
export async function send(route, command) {
  try {
    const answer = await call(route, command);
    if (answer.text) say(answer.text);
    return answer;
  } catch (error) {
    say(error instanceof Error && error.cause ? error.message : "No connection: the order was not sent.", "warning");
    return null;
  }
}

/** @param {HTMLFormElement} form @returns {Command} */
export const commandOf = (form) => ({ action: "", ...Object.fromEntries(new FormData(form)) });

/** @param {Drill} drill */
export function createActions(drill) {
  const named = (/** @type {string[]} */ ...kinds) =>
    drill.resources.filter((resource) => kinds.includes(resource.kind)).map((resource) => resource.name);
  const lines = drill.lines.map((line) => line.name),
    buses = drill.buses.map((bus) => bus.name);
  /**
   * The label, what it can be done to, and the hints of its two fields.
   * @type {Record<string, [string, string[], string, string]>}
   */
  const actions = {
    start: ["Start a unit", named("unit"), "Unit", ""],
    stop: ["Stop a unit", named("unit"), "Unit", ""],
    setpoint: ["Hold a setpoint", named("unit", "storage"), "Unit", "MW"],
    curtail: ["Curtail wind or sun", named("renewable"), "Plant", "To MW"],
    release: ["Release a unit", named("unit", "storage", "renewable"), "Unit", ""],
    open: ["Open a line", lines, "Line", ""],
    close: ["Close a line", lines, "Line", ""],
    shed: ["Shed load", buses, "Everywhere", "MW"],
    restore: ["Restore load", buses, "Everywhere", "All MW"],
    declare: ["Declare an alert", [], "", "Level 0–3"],
    deploy: ["Deploy reserve", [], "", ""],
    trip: ["Outage (what if only)", [...named("unit", "storage", "renewable"), ...lines], "Unit or line", ""],
  };
  const form = find("#action", HTMLFormElement),
    verb = find("#action select", HTMLSelectElement);
  const target = find("#action [name=target]", HTMLInputElement),
    amount = find("#action [name=amount]", HTMLInputElement);
  for (const [value, [label]] of Object.entries(actions)) add(verb, "option", label).value = value;

  /** @param {string} action */
  function prepare(action, name = "") {
    const [, names, what, how] = actions[(verb.value = action)];
    Object.assign(target, { value: name, placeholder: what, disabled: !what });
    Object.assign(amount, { value: "", placeholder: how, disabled: !how });
    part("#targets").replaceChildren(...names.map((option) => new Option(option)));
    find("#order", HTMLButtonElement).disabled = action === "trip";
  }

  async function preview() {
    const command = commandOf(form);
    say("Working it out…");
    /** @type {{minutes: number, without: Prospect, with: Prospect} | null} */
    const result = await send("what-if", command);
    if (!result) return;
    /** @type {[string, (prospect: Prospect) => string][]} */
    const measures = [
      ["Control error", (p) => `${whole(p.controlErrorMw)} MW`],
      ["Lowest frequency", (p) => `${p.lowestHz.toFixed(3)} Hz`],
      ["Reserve", (p) => `${whole(p.reserveMw)} MW`],
      ["Load shed", (p) => `${whole(p.shedMw)} MW`],
      ["Most loaded line", (p) => `${p.worstLine} ${whole(p.worstLoading)}%`],
      ["Alarms on the way", (p) => p.events.slice(0, 6).join("; ") || "None"],
    ];
    const table = find("#prospects", HTMLTableElement);
    write(part("#preview h2"), `What if: ${[command.action, command.target, command.amount].join(" ").trim()}`);
    fill(table.createTHead(), [{ cells: [`In ${result.minutes} minutes`, "Without it", "With it"] }]);
    fill(
      table.tBodies[0],
      measures.map(([label, text]) => ({ cells: [label, text(result.without), text(result.with)] })),
    );
    say("");
    find("#preview", HTMLDialogElement).showModal();
  }

  verb.onchange = () => prepare(verb.value, actions[verb.value][1].includes(target.value) ? target.value : "");
  part("#what-if").onclick = preview;
  part("#deploy").onclick = () => send("actions", { action: "deploy" });
  form.onsubmit = (event) => {
    event.preventDefault();
    const command = commandOf(form);
    if (command.action !== "shed" || !command.amount) return void send("actions", command);
    write(
      part("#confirm-text"),
      `${command.amount} MW of customers ${command.target ? `at bus ${command.target}` : "across the system"} will lose power until you restore it.`,
    );
    part("#shed").onclick = () => send("actions", command);
    find("#confirm", HTMLDialogElement).showModal();
  };
  prepare("start");

  /**
   * Offers the likeliest action on what was clicked, unless the chosen one already fits it.
   * @param {string} kind
   * @param {string} name
   */
  return (kind, name, isOpen = false) => {
    /** @type {Record<string, string[]>} */
    const fitting = {
      idle: ["start"],
      unit: ["setpoint", "stop", "release", "trip"],
      storage: ["setpoint", "release"],
      renewable: ["curtail", "release"],
      line: isOpen ? ["close"] : ["open", "trip"],
      bus: ["shed", "restore"],
      outage: ["trip"],
    };
    if (!fitting[kind] || drill.role === "viewer") return;
    prepare(fitting[kind].includes(verb.value) ? verb.value : fitting[kind][0], name);
    (amount.disabled ? part("#what-if") : amount).focus();
  };
}
