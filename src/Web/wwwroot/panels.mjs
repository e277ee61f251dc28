// The figures along the top, the alarms, and the tables.
import { add, fill, find, part, toneOfLoading, whole, write } from "./dom.mjs";

/** @import {Drill, State} from "./api.mjs" */
/** @import {Row} from "./dom.mjs" */

/** @param {number | null} seconds @param {number} limit @returns {[string, string]} */
function stopwatch(seconds, limit) {
  if (seconds === null) return ["—", "idle"];
  const text = `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;
  return seconds > 60 * limit ? [`${text} late`, "trouble"] : [text, "warning"];
}

/** @param {Drill} drill @param {State} state @returns {[string, string, string][]} */
function figures(drill, { time, now, shedMw, alertDue, alertDeclared, recovering, restoring }) {
  const flagged = (/** @type {string} */ text, /** @type {string | false} */ tone) =>
    /** @type {[string, string]} */ (tone ? [`▲ ${text}`, tone] : [text, ""]);
  const off = Math.abs(now.frequencyHz - drill.nominalHz);
  return [
    ["Time", time, ""],
    ["Frequency", ...flagged(`${now.frequencyHz.toFixed(3)} Hz`, off > 0.2 ? "trouble" : off > 0.02 && "warning")],
    [
      "Control error",
      ...flagged(`${whole(now.controlErrorMw)} MW`, Math.abs(now.controlErrorMw) > 0.01 * now.loadMw && "trouble"),
    ],
    [
      "Reserve / need",
      ...flagged(`${whole(now.reserveMw)} / ${whole(now.largestMw)}`, now.reserveMw < 0.9 * now.largestMw && "warning"),
    ],
    ["Load shed", ...flagged(`${whole(shedMw)} MW`, shedMw >= 0.5 && "trouble")],
    ["Alert / due", ...flagged(`${alertDeclared} / ${alertDue}`, alertDue > alertDeclared && "warning")],
    ["15-min clock", ...stopwatch(recovering, 15)],
    ["90-min clock", ...stopwatch(restoring, 90)],
  ];
}

/** @param {Drill} drill @param {(kind: string, name: string) => void} pick @param {(number: number) => void} acknowledge */
export function createPanels(drill, pick, acknowledge) {
  /** @type {Record<string, {columns: string[], numbers?: boolean, rows: (state: State) => Row[]}>} */
  const tables = {
    Units: {
      columns: ["Unit", "Status", "Bus", "MW", "Setpoint", "Range", "Spare"],
      numbers: true,
      rows: (state) =>
        state.units.map(({ status, output, setpoint, min, max, spare }, i) => ({
          cells: [
            drill.resources[i].name.slice(0, 16),
            status === "tripped" ? "✕ tripped" : status,
            drill.buses[drill.resources[i].bus].name.slice(0, 8),
            whole(output),
            whole(setpoint),
            `${whole(min)}–${whole(max)}`,
            whole(spare),
          ],
          tone: status === "tripped" ? "trouble" : status === "off" ? "idle" : "",
          pick: () => pick(status === "off" ? "idle" : drill.resources[i].kind, drill.resources[i].name),
        })),
    },
    Lines: {
      columns: ["Line", "Status", "From", "To", "MW", "Loading"],
      numbers: true,
      rows: (state) =>
        state.lines
          .map((line, i) => ({ ...line, ...drill.lines[i] }))
          .sort(
            (a, b) => Number(b.status !== "closed") - Number(a.status !== "closed") || (b.loading ?? 0) - (a.loading ?? 0),
          )
          .slice(0, 200)
          .map(({ name, status, from, to, flow, loading }) => ({
            cells: [
              name.slice(0, 16),
              status !== "closed" ? `✕ ${status}` : toneOfLoading(loading) === "trouble" ? "▲ overloaded" : status,
              drill.buses[from].name.slice(0, 8),
              drill.buses[to].name.slice(0, 8),
              whole(flow),
              loading === null ? "" : `${whole(loading)}%`,
            ],
            tone: status === "tripped" ? "trouble" : status === "open" ? "warning" : toneOfLoading(loading),
            pick: () => pick("line", name),
          })),
    },
    "Next outage": {
      columns: ["If this is lost", "Then"],
      rows: (state) =>
        state.outages.map(({ element, effect, severity }) => ({
          cells: [element.slice(0, 20), severity > 1.01 ? `▲ ${effect}` : effect],
          tone: severity > 1.01 ? "warning" : "",
          pick: () => pick("outage", element),
        })),
    },
    Market: {
      columns: ["Unit", "$/MWh now", "Paid in the drill, $", "Cost, $"],
      numbers: true,
      rows: (state) =>
        state.units.map(({ price, revenue, cost }, i) => ({
          cells: [
            drill.resources[i].name.slice(0, 16),
            price === null ? "no market" : price.toFixed(2),
            whole(revenue),
            whole(cost),
          ],
        })),
    },
  };
  if (drill.role === "instructor")
    tables["Hidden events"] = {
      columns: ["Still to come"],
      rows: (state) => (state.hidden?.events ?? []).map((text) => ({ cells: [text] })),
    };

  const table = find("#table", HTMLTableElement),
    names = Object.keys(tables);
  let chosen = 0,
    /** @type {State | null} */ shown = null;
  const tabs = names.map((name, i) =>
    Object.assign(add(part("#tabs"), "button", name), { role: "tab", title: `Key: ${i + 1}`, onclick: () => choose(i) }),
  );

  /** @param {number} index */
  function choose(index) {
    if (index < names.length) chosen = index;
    tabs.forEach((tab, i) => (tab.ariaSelected = String(i === chosen)));
    if (shown) show(shown);
  }

  /** @param {State} state */
  function show(state) {
    shown = state;
    figures(drill, state).forEach(([label, value, tone], i) => {
      const cell = part("#figures").children[i] ?? add(part("#figures"), "div");
      write(cell.children[0] ?? add(cell, "dt"), label);
      write(Object.assign(cell.children[1] ?? add(cell, "dd"), { className: tone }), value);
    });

    const alarms = state.alarms.toReversed().map(({ number, time, text, acknowledged }) => ({
      cells: [time, acknowledged ? text : `▲ ${text}`],
      tone: acknowledged ? "idle" : "trouble",
      pick: acknowledged ? undefined : () => acknowledge(number),
    }));
    fill(find("#alarms", HTMLTableSectionElement), alarms.length ? alarms : [{ cells: ["None"], tone: "idle" }]);
    find("#acknowledge", HTMLButtonElement).disabled =
      drill.role === "viewer" || state.alarms.every((alarm) => alarm.acknowledged);

    const { columns, numbers, rows } = tables[names[chosen]];
    table.className = numbers ? "numbers" : "";
    fill(table.createTHead(), [{ cells: columns }]);
    fill(table.tBodies[0], rows(state));
  }

  choose(0);
  return { show, choose };
}
