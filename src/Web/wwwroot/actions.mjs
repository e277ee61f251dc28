// The operator's action bar.
import { add, commandOf, find, part, write } from "./dom.mjs";
import { send } from "./orders.mjs";
import { inWords, preview } from "./preview.mjs";

/** @import {Command, Drill, State} from "./api.mjs" */

/**
 * For each action that the case allows: its label, what it can be done to, and the hints of its two fields.
 * @param {Drill} drill
 */
function actionsOf(drill) {
  const named = (/** @type {string[]} */ ...kinds) =>
    drill.resources.filter((resource) => kinds.includes(resource.kind)).map((resource) => resource.name);
  const lines = drill.lines.map((line) => line.name);
  const buses = drill.buses.map((bus) => bus.name);
  /** @type {Record<string, [string, string[], string, string]>} */
  const all = {
    start: ["Start a unit", named("unit"), "Unit", ""],
    stop: ["Stop a unit", named("unit"), "Unit", ""],
    setpoint: ["Hold a setpoint", named("unit", "storage", "hydro"), "Unit", "MW"],
    curtail: ["Curtail wind or sun", named("renewable"), "Plant", "To MW"],
    release: ["Release a unit", named("unit", "storage", "hydro", "renewable"), "Unit", ""],
    schedule: ["Schedule interchange", named("intertie"), "Intertie", "Import MW"],
    call: ["Call demand response or a purchase", named("emergencyresource"), "Which", ""],
    open: ["Open a line", lines, "Line", ""],
    close: ["Close a line", lines, "Line", ""],
    shed: ["Shed load", buses, "Everywhere", "MW"],
    restore: ["Restore load", buses, "Everywhere", "All MW"],
    declare: ["Declare an EEA", [], "", "Level 0–3"],
    deploy: ["Deploy reserve", [], "", ""],
    agc: ["Switch AGC", ["on", "off"], "on or off", ""],
    trip: ["Outage (what if only)", [...drill.resources.map(({ name }) => name), ...lines], "Unit or line", ""],
  };
  return Object.fromEntries(Object.entries(all).filter(([, [, names, hint]]) => names.length > 0 || !hint));
}

/** The actions that fit what was clicked, the likeliest first. @type {Record<string, string[]>} */
const FITTING = {
  idle: ["start"],
  unit: ["setpoint", "stop", "release", "trip"],
  storage: ["setpoint", "release"],
  hydro: ["setpoint", "release"],
  renewable: ["curtail", "release", "trip"],
  intertie: ["schedule", "trip"],
  emergencyresource: ["call"],
  line: ["open", "trip"],
  "open line": ["close"],
  bus: ["shed", "restore"],
  outage: ["trip"],
};

/** @param {Drill} drill */
export function createActions(drill) {
  const actions = actionsOf(drill);
  const form = find("#action", HTMLFormElement);
  const verb = find("#action select", HTMLSelectElement);
  const target = find("#action [name=target]", HTMLInputElement);
  const amount = find("#action [name=amount]", HTMLInputElement);
  const agc = find("#agc", HTMLInputElement);
  /** @type {Command[]} */
  let plan = [];
  /** @type {boolean | null} */
  let wasAgcOn = null;
  for (const [value, [label]] of Object.entries(actions)) add(verb, "option", label).value = value;

  /** @param {string} action */
  function prepare(action, name = "") {
    verb.value = action;
    const [, names, what, how] = actions[action];
    Object.assign(target, { value: name, placeholder: what, disabled: !what });
    Object.assign(amount, { value: "", placeholder: how, disabled: !how });
    part("#targets").replaceChildren(...names.map((option) => new Option(option)));
    find("#order", HTMLButtonElement).disabled = action === "trip";
  }

  /** @param {Command[]} commands */
  function setPlan(commands) {
    plan = commands;
    Object.assign(part("#plan"), {
      hidden: plan.length === 0,
      title: `${plan.map(inWords).join(", ")}. Click to empty it.`,
    });
    write(part("#plan"), `Plan of ${plan.length} ✕`);
  }

  /** Stops at the first that is refused, and keeps it and the rest as the plan. @param {Command[]} commands */
  async function orderAll(commands) {
    for (const [i, command] of commands.entries()) {
      if (!(await send("actions", { ...command, ask: true }))) return setPlan(plan.length ? commands.slice(i) : []);
    }
    setPlan([]);
  }

  verb.onchange = () => prepare(verb.value, actions[verb.value][1].includes(target.value) ? target.value : "");
  part("#add").onclick = () => setPlan([...plan, commandOf(form)]);
  part("#plan").onclick = () => setPlan([]);
  part("#what-if").onclick = () => {
    const commands = plan.length ? plan : [commandOf(form)];
    preview(commands, () => orderAll(commands));
  };
  part("#deploy").onclick = () => send("actions", { action: "deploy" });
  agc.onchange = async () => {
    if (!(await send("actions", { action: "agc", target: agc.checked ? "on" : "off" }))) agc.checked = !agc.checked;
  };
  form.onsubmit = (event) => {
    event.preventDefault();
    send("actions", { ...commandOf(form), ask: true });
  };
  prepare(Object.keys(actions)[0]);

  /** Offers the likeliest action on what was clicked, unless the chosen one fits it. @param {string} kind @param {string} name */
  function offer(kind, name) {
    if (!FITTING[kind] || drill.role === "viewer") return;
    prepare(FITTING[kind].includes(verb.value) ? verb.value : FITTING[kind][0], name);
    (amount.disabled ? part("#what-if") : amount).focus();
  }

  /** The switch is set only when the grid's own changes, so that it does not jump under the hand. @param {State} state */
  function show(state) {
    if (wasAgcOn !== state.agc) agc.checked = state.agc;
    wasAgcOn = state.agc;
  }

  return { offer, show };
}
