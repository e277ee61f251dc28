// What each of the console's tables holds.
import { toneOfLoading, whole } from "./dom.mjs";

/** @import {Drill, Line, State} from "./api.mjs" */
/** @import {Row} from "./dom.mjs" */
/** @typedef {(kind: string, name: string) => void} Pick */
/** @typedef {{columns: string[], numbers?: boolean, rows: (state: State) => Row[]}} Table */

/** @param {number | null} value */
const orBlank = (value) => (value === null ? "" : whole(value));

/** A fuel's name, short enough for its column. @param {string} fuel */
function fuelOf(fuel) {
  const words = fuel.toLowerCase().replaceAll("_", " ");
  return words.replace(/^natural |^large | purchase$| response$/, "");
}

/** @param {number | null} minutes */
function startOf(minutes) {
  if (minutes === null) return "";
  if (minutes > 7 * 24 * 60) return "weeks";
  return minutes < 120 ? `${whole(minutes)} min` : `${whole(minutes / 60)} h`;
}

/** @param {Drill} drill @param {Pick} pick @returns {Table} */
const units = (drill, pick) => ({
  columns: ["Unit", "Status", "Fuel", "MW", "Set", "Range", "Spare", "MW/min", "Start"],
  numbers: true,
  rows: (state) =>
    state.units.map(({ status, output, setpoint, min, max, spare }, i) => {
      const { name, kind, rampMw, startMinutes } = drill.resources[i];
      const fuel = fuelOf(drill.resources[i].fuel);
      const shown = status === "tripped" ? "✕ tripped" : status;
      const range = `${whole(min)}${min < 0 ? " to " : "–"}${whole(max)}`;
      /** @type {Record<string, string>} */
      const tones = { tripped: "trouble", off: "idle" };
      return {
        cells: [
          name,
          shown,
          fuel,
          whole(output),
          whole(setpoint),
          range,
          whole(spare),
          `${rampMw ?? ""}`,
          startOf(startMinutes),
        ],
        keys: [name, status, fuel, output, setpoint, max, spare, rampMw ?? Infinity, startMinutes ?? Infinity],
        tone: tones[status],
        pick: () => pick(status === "off" && kind === "unit" ? "idle" : kind, name),
      };
    }),
});

/** @param {string} name @param {string} ends @param {Line} line @param {() => void} pick @returns {Row} */
function lineRow(name, ends, { status, flow, loading, limit, emergency }, pick) {
  const tone = toneOfLoading(loading);
  const closed = tone === "trouble" ? "▲ overloaded" : status;
  /** @type {Record<string, string>} */
  const tones = { tripped: "trouble", open: "warning" };
  return {
    cells: [
      name,
      status === "closed" ? closed : `✕ ${status}`,
      ends,
      whole(flow),
      loading === null ? "" : `${whole(loading)}%`,
      orBlank(limit),
      orBlank(emergency),
    ],
    keys: [name, status, ends, Math.abs(flow), status === "closed" ? (loading ?? 0) : Infinity, limit ?? 0, emergency ?? 0],
    tone: tones[status] ?? tone,
    pick,
  };
}

/** @param {Drill} drill @param {Pick} pick @returns {Table} */
const lines = (drill, pick) => ({
  columns: ["Line", "Status", "Buses", "MW", "Loading", "Normal", "Emergency"],
  numbers: true,
  rows(state) {
    const paths = drill.interfaces.map((name, i) =>
      lineRow(name, "interface", state.interfaces[i], () => pick("path", name)),
    );
    const branches = drill.lines.map(({ name, from, to }, i) =>
      lineRow(name, `${drill.buses[from].name}–${drill.buses[to].name}`, state.lines[i], () => pick("line", name)),
    );
    return [...paths, ...branches].sort((a, b) => Number(b.keys?.[4]) - Number(a.keys?.[4]) || 0);
  },
});

/** @param {Pick} pick @returns {Table} */
const outages = (pick) => ({
  columns: ["If this is lost", "Then"],
  rows: (state) =>
    state.outages.map(({ element, effect, severity }) => ({
      cells: [element, severity > 1.01 ? `▲ ${effect}` : effect],
      tone: severity > 1.01 ? "warning" : "",
      pick: () => pick("outage", element),
    })),
});

/** A live run is settled only when its day ends. @param {Drill} drill @returns {Table} */
function market(drill) {
  const count = drill.isRun ? 3 : 5;
  return {
    columns: ["Unit", "Bus", "$/MWh now", "Paid in the drill, $", "Cost, $"].slice(0, count),
    numbers: true,
    rows: (state) =>
      state.units.map(({ price, revenue, cost }, i) => {
        const { name } = drill.resources[i];
        const bus = drill.buses[drill.resources[i].bus].name;
        return {
          cells: [name, bus, price?.toFixed(2) ?? "no market", whole(revenue), whole(cost)].slice(0, count),
          keys: [name, bus, price ?? 0, revenue, cost],
        };
      }),
  };
}

/** @param {Drill} drill @param {Pick} pick */
export function tablesOf(drill, pick) {
  /** @type {Record<string, Table>} */
  const tables = {
    Units: units(drill, pick),
    Lines: lines(drill, pick),
    "Next outage": outages(pick),
    Market: market(drill),
  };
  if (drill.role === "instructor")
    tables["To come"] = {
      columns: ["Events that have not struck"],
      rows: (state) => (state.hidden?.events ?? []).map((text) => ({ cells: [text] })),
    };
  if (!drill.isRun)
    tables.Log = {
      columns: ["Time", "Entry"],
      rows: (state) =>
        state.log.toReversed().map(({ time, text, isWritten }) => ({ cells: [time, text], tone: isWritten ? "" : "idle" })),
    };
  return tables;
}
