// The instructor's bar. The server refuses all of it to anyone else, and sends them nothing that is hidden.
import { withToken } from "./api.mjs";
import { commandOf, find, part, write } from "./dom.mjs";
import { send } from "./orders.mjs";

/** @import {Command, Drill, State} from "./api.mjs" */

/** @param {Drill} drill @returns {(state: State) => void} */
export function createInstructor(drill) {
  const order = (/** @type {Command} */ command) => send("instructor", command);
  const speed = find("#speed", HTMLSelectElement),
    snapshots = find("#snapshots", HTMLSelectElement);
  const automatic = find("#automatic", HTMLInputElement),
    inject = find("#inject", HTMLFormElement);
  const names = [...drill.resources, ...drill.lines]
    .map(({ name }) => name)
    .concat(
      drill.interfaces,
      drill.buses.map((bus) => `bus:${bus.name}`),
      "wind",
      "solar",
    );
  part("#everything").replaceChildren(...names.map((name) => new Option(name)));
  part("#instructor").hidden = false;
  find("#record", HTMLAnchorElement).href = withToken("record");

  for (const action of ["step", "snapshot", "end"]) part(`#${action}`).onclick = () => order({ action });
  part("#back").onclick = () => order({ action: "back", target: snapshots.value });
  speed.onchange = () => order({ action: "speed", amount: speed.value });
  automatic.onchange = () => order({ action: "automatic", target: automatic.checked ? "on" : "off" });
  inject.onsubmit = (event) => {
    event.preventDefault();
    order(commandOf(inject));
  };

  // A control is set only when the drill's own value changes, so that it does not jump under the hand.
  const last = { speed: 0, snapshots: "-", automatic: /** @type {boolean | null} */ (null) };
  return ({ status, hidden, automatic: isAutomatic }) => {
    write(part("#run"), status.paused ? "Run" : "Pause");
    part("#run").onclick = () => order({ action: status.paused ? "run" : "pause" });
    if (last.automatic !== isAutomatic) automatic.checked = last.automatic = isAutomatic;
    if (last.speed !== status.speed) {
      const speeds = [...new Set([1, 5, 10, 20, 60, 120, 300, (last.speed = status.speed)])].sort((a, b) => a - b);
      speed.replaceChildren(...speeds.map((times) => new Option(`${times}×`, `${times}`, false, times === status.speed)));
    }
    if (hidden && last.snapshots !== hidden.snapshots.join()) {
      last.snapshots = hidden.snapshots.join();
      snapshots.replaceChildren(
        ...["Start", ...hidden.snapshots].map((time, i) => new Option(time, `${i}`, false, i === hidden.snapshots.length)),
      );
    }
  };
}
