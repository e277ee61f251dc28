// The HTTP API, as docs/drills.md describes it.

/** @typedef {{name: string, x: number, y: number}} Bus */
/**
 * @typedef {{name: string, bus: number, kind: string, fuel: string, rampMw: number | null, startMinutes: number | null}}
 *   Resource
 */
/**
 * @typedef {{role: string, name: string, trainee: string | null, isRun: boolean, briefing: string, objectives: string[],
 *   nominalHz: number, buses: Bus[], lines: {name: string, from: number, to: number}[], interfaces: string[],
 *   resources: Resource[]}} Drill
 */
/**
 * @typedef {{seconds: number, loadMw: number, forecastMw: number, frequencyHz: number, controlErrorMw: number,
 *   reserveMw: number, largestMw: number}} Reading
 */
/** @typedef {{begun: boolean, paused: boolean, speed: number, busy: string | null, hasDebrief: boolean}} Status */
/** @typedef {{status: string, flow: number, loading: number | null, limit: number | null, emergency: number | null}} Line */
/** @typedef {{number: number, time: string, text: string, acknowledged: boolean, priority: string, element: string}} Alarm */
/**
 * @typedef {object} State
 * @property {number} version
 * @property {string} time
 * @property {number} seconds
 * @property {number} start
 * @property {number} end
 * @property {boolean} over
 * @property {boolean} automatic
 * @property {boolean} deploying
 * @property {boolean} agc
 * @property {boolean} mayPause
 * @property {Status} status
 * @property {Reading} now
 * @property {Reading[]} trend
 * @property {number} shedMw
 * @property {number} alertDue
 * @property {number} alertDeclared
 * @property {number | null} recovering
 * @property {number | null} unrestored
 * @property {{status: string, output: number, setpoint: number, min: number, max: number, spare: number,
 *   price: number | null, revenue: number, cost: number}[]} units
 * @property {Line[]} lines
 * @property {Line[]} interfaces
 * @property {{load: number, shed: number, dark: boolean, island: number}[]} buses
 * @property {{frequencyHz: number, loadMw: number, generationMw: number}[]} islands
 * @property {{name: string, flow: number, limit: number, emergency: number | null, seconds: number,
 *   tripsIn: number | null}[]} overloads
 * @property {Alarm[]} alarms
 * @property {{element: string, effect: string, severity: number}[]} outages
 * @property {{time: string, text: string, isWritten: boolean}[]} log
 * @property {{events: string[], snapshots: string[]} | null} hidden
 */
/** @typedef {{action: string, target?: string, amount?: string, at?: string, for?: string, ask?: boolean}} Command */
/**
 * @typedef {{controlErrorMw: number, reserveMw: number, shedMw: number, worstLine: string, worstLoading: number,
 *   lowestHz: number, events: string[]}} Prospect
 */

export const token = location.hash.slice(1);

/** The address of a page that is opened with the token. @param {string} route */
export const withToken = (route) => `${route}?token=${encodeURIComponent(token)}`;

/** @param {string} route @param {Command | {actions: Command[]}} [command] @param {string} grid Another than the page's own. */
export async function call(route, command, grid = "") {
  const headers = { Authorization: `Bearer ${token}`, "Content-Type": "application/json" };
  const response = await fetch(`${grid}api/${route}`, {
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
    /** @type {State | null} */
    let state;
    try {
      state = await call(`state?after=${version}`);
    } catch (error) {
      lost(error instanceof Error && error.cause ? error.message : "No connection: this picture is stale. Trying again.");
      version = -1;
      await new Promise((resume) => setTimeout(resume, 1000));
      continue;
    }
    // A run has no state until its first SCUC is solved.
    if (!state) continue;
    version = state.version;
    show(state);
  }
}

/** What to tell of a call that failed. @param {unknown} error */
export const reasonOf = (error) =>
  error instanceof Error && error.cause ? error.message : "No connection: the order was not sent.";
