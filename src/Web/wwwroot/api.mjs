// The HTTP API, as docs/drills.md describes it.

/** @typedef {{name: string, x: number, y: number}} Bus */
/** @typedef {{role: string, name: string, briefing: string, objectives: string[], nominalHz: number, buses: Bus[],
 *   lines: {name: string, from: number, to: number}[], resources: {name: string, bus: number, kind: string}[]}} Drill */
/**
 * @typedef {{seconds: number, loadMw: number, forecastMw: number, frequencyHz: number, controlErrorMw: number,
 *   reserveMw: number, largestMw: number}} Reading
 */
/**
 * @typedef {{version: number, time: string, seconds: number, start: number, end: number, over: boolean,
 *   automatic: boolean, deploying: boolean, status: {begun: boolean, paused: boolean, speed: number,
 *   busy: string | null, hasDebrief: boolean}, now: Reading, trend: Reading[], shedMw: number, alertDue: number,
 *   alertDeclared: number, recovering: number | null, restoring: number | null, units: {status: string, output: number,
 *   setpoint: number, min: number, max: number, spare: number, price: number | null, revenue: number, cost: number}[],
 *   lines: {status: string, flow: number, loading: number | null}[], buses: {load: number, shed: number,
 *   dark: boolean}[], alarms: {number: number, time: string, text: string, acknowledged: boolean}[],
 *   outages: {element: string, effect: string, severity: number}[], hidden: {events: string[],
 *   snapshots: string[]} | null}} State
 */
/** @typedef {{action: string, target?: string, amount?: string, at?: string, for?: string}} Command */
/**
 * @typedef {{controlErrorMw: number, reserveMw: number, shedMw: number, worstLine: string, worstLoading: number,
 *   lowestHz: number, events: string[]}} Prospect
 */

export const token = location.hash.slice(1);

/** @param {string} route @param {Command} [command] */
export async function call(route, command) {
  const headers = { Authorization: `Bearer ${token}`, "Content-Type": "application/json" };
  const response = await fetch(`api/${route}`, {
    headers,
    method: command ? "POST" : "GET",
    body: command && JSON.stringify(command),
  });
  const body = await response.json();
  if (!response.ok) throw new Error(body.text, { cause: response.status });
  return body;
}

/** Asks for each next state, for ever. Every one is whole, so a page that was away is right again at once.
 * @param {(state: State) => void} show @param {(reason: string) => void} lost */
export async function follow(show, lost) {
  for (let version = -1; ;) {
    /** @type {State} */
    let state;
    try {
      state = await call(`state?after=${version}`);
    } catch (error) {
      lost(error instanceof Error && error.cause ? error.message : "No connection: this picture is stale. Trying again.");
      version = -1;
      await new Promise((resume) => setTimeout(resume, 1000));
      continue;
    }
    version = state.version;
    show(state);
  }
}
