// Everything is written as text, never as markup, so no name or briefing can become part of the page.

/** @template {Element} T @param {string} selector @param {new () => T} kind @returns {T} */
export function find(selector, kind) {
  const element = document.querySelector(selector);
  if (element instanceof kind) return element;
  throw new Error(`The page has no ${selector}.`);
}

/** @param {string} selector */
export const part = (selector) => find(selector, HTMLElement);

/** @template {keyof HTMLElementTagNameMap} Tag @param {Element} parent @param {Tag} tag */
export function add(parent, tag, text = "", className = "") {
  return Object.assign(parent.appendChild(document.createElement(tag)), { textContent: text, className });
}

/** @param {Element} parent @param {string} tag @param {Record<string, string | number>} attributes */
export function draw(parent, tag, attributes = {}, text = "") {
  const element = set(parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag)), attributes);
  element.textContent = text;
  return element;
}

/** @template {Element} T @param {T} element @param {Record<string, string | number>} attributes */
export function set(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return element;
}

/** @param {Element} element @param {string} text */
export function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** @typedef {{cells: string[], tone?: string, pick?: () => void, keys?: (string | number)[]}} Row */

/** Changes rows in place, so that a click that has begun on one still ends on it. @param {HTMLTableSectionElement} body @param {Row[]} rows */
export function fill(body, rows) {
  while (body.rows.length > rows.length) body.deleteRow(-1);
  rows.forEach(({ cells, tone, pick }, i) => {
    const row = body.rows[i] ?? body.insertRow();
    while (row.cells.length > cells.length) row.deleteCell(-1);
    cells.forEach((text, column) => write(row.cells[column] ?? add(row, body.tagName === "THEAD" ? "th" : "td"), text));
    row.className = tone ?? "";
    row.onclick = pick ?? null;
  });
}

/** @param {number} value */
export const whole = (value) => (Math.round(value) + 0).toLocaleString("en-US").replace("-", "−");

/** @param {number | null} loading */
export const toneOfLoading = (loading) => ((loading ?? 0) > 100.5 ? "trouble" : (loading ?? 0) >= 90 ? "warning" : "");

/** Minutes and seconds. @param {number} seconds */
export const elapsed = (seconds) => `${Math.floor(seconds / 60)}:${String(Math.round(seconds) % 60).padStart(2, "0")}`;

/** @param {string} text */
export function say(text, tone = "") {
  Object.assign(part("#answer"), { textContent: tone ? `▲ ${text}` : text, className: tone });
}

/** @param {HTMLFormElement} form @returns {import("./api.mjs").Command} */
export const commandOf = (form) => ({ action: "", ...Object.fromEntries(new FormData(form)) });
