// The tables' tabs, their order and their filter.
import { add, fill, find, part } from "./dom.mjs";
import { tablesOf } from "./rows.mjs";

/** @import {Drill, State} from "./api.mjs" */
/** @import {Row} from "./dom.mjs" */

const MOST_ROWS = 400;

/** @param {Row} a @param {Row} b @param {number} column */
function compare(a, b, column) {
  const one = (a.keys ?? a.cells)[column];
  const other = (b.keys ?? b.cells)[column];
  if (typeof one === "number" && typeof other === "number") return Math.sign(one - other) || 0;
  return String(one).localeCompare(String(other), "en", { numeric: true });
}

/** @param {Drill} drill @param {(kind: string, name: string) => void} pick */
export function createTables(drill, pick) {
  const tables = tablesOf(drill, pick);
  const names = Object.keys(tables);
  const table = find("#table", HTMLTableElement);
  const filter = find("#filter", HTMLInputElement);
  let chosen = 0;
  let found = "";
  /** @type {{column: number, sign: number} | null} */
  let order = null;
  /** @type {State | null} */
  let shown = null;
  const tabs = names.map((name, i) =>
    Object.assign(add(part("#tabs"), "button", name), { role: "tab", title: `Key: ${i + 1}`, onclick: () => choose(i) }),
  );

  /** @param {number} index */
  function choose(index) {
    if (index >= names.length) return;
    if (index !== chosen) order = null;
    chosen = index;
    filter.value = "";
    tabs.forEach((tab, i) => (tab.ariaSelected = String(i === chosen)));
    part("#write").hidden = names[chosen] !== "Log" || drill.role === "viewer";
    render();
  }

  /** Shows a unit's or a line's row, and marks it. @param {string} name */
  function locate(name) {
    const state = shown;
    const index = state ? [0, 1].find((i) => tables[names[i]].rows(state).some((row) => row.cells[0] === name)) : undefined;
    if (index === undefined) return;
    found = name;
    choose(index);
    if (!table.querySelector(".found")) {
      filter.value = name;
      render();
    }
    const row = find("#table .found", HTMLTableRowElement);
    row.scrollIntoView({ block: "center" });
    row.click();
  }

  function render() {
    if (!shown) return;
    const { columns, numbers, rows } = tables[names[chosen]];
    const words = filter.value.toLowerCase().split(/\s+/);
    const kept = rows(shown).filter((row) => words.every((word) => row.cells.join(" ").toLowerCase().includes(word)));
    const { column, sign } = order ?? { column: -1, sign: 0 };
    if (sign) kept.sort((a, b) => sign * compare(a, b, column));
    const marked = kept.map((row) => (row.cells[0] === found ? { ...row, tone: `${row.tone ?? ""} found` } : row));
    const rest = kept.length > MOST_ROWS ? [{ cells: [`${kept.length - MOST_ROWS} more: filter`], tone: "idle" }] : [];
    table.className = numbers ? "numbers" : "";
    fill(table.createTHead(), [{ cells: columns.map((name, i) => (i === column ? name + (sign > 0 ? "↑" : "↓") : name)) }]);
    fill(table.tBodies[0], [...marked.slice(0, MOST_ROWS), ...rest]);
  }

  table.createTHead().addEventListener("click", ({ target }) => {
    if (!(target instanceof HTMLTableCellElement)) return;
    order = { column: target.cellIndex, sign: order?.column === target.cellIndex ? -order.sign : 1 };
    render();
  });
  filter.oninput = render;
  choose(0);

  /** @param {State} state */
  function show(state) {
    shown = state;
    render();
  }

  return { show, choose, locate };
}
