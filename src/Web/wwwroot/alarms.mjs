// The alarms. Each priority has its own sign and sound, and news has neither.
import { fill, find } from "./dom.mjs";

/** @import {Alarm, Drill, State} from "./api.mjs" */

/** @type {Record<string, {sign: string, tone: string, notes: number[]}>} */
const PRIORITIES = {
  high: { sign: "▲", tone: "trouble", notes: [880, 660, 880] },
  medium: { sign: "■", tone: "warning", notes: [520] },
  notice: { sign: "○", tone: "", notes: [] },
};
const NOTE_SECONDS = 0.18;

/** @param {AudioContext} audio @param {number[]} notes In Hz. */
function play(audio, notes) {
  const volume = new GainNode(audio, { gain: 0.15 });
  volume.connect(audio.destination);
  notes.forEach((frequency, i) => {
    const tone = new OscillatorNode(audio, { frequency });
    tone.connect(volume);
    tone.start(audio.currentTime + i * NOTE_SECONDS);
    tone.stop(audio.currentTime + (i + 0.8) * NOTE_SECONDS);
  });
}

/** What waits comes first, the more urgent before the less, and then the latest. @param {Alarm} alarm */
const rankOf = (alarm) => (alarm.acknowledged ? Infinity : Object.keys(PRIORITIES).indexOf(alarm.priority));

/**
 * @param {Drill} drill
 * @param {(name: string) => void} locate
 * @param {(number: number) => void} acknowledge
 * @returns {(state: State) => void}
 */
export function createAlarms(drill, locate, acknowledge) {
  const sound = find("#sound", HTMLInputElement);
  /** @type {AudioContext | null} */
  let audio = null;
  let heard = -1;

  // A browser lets a page make sound only after a click.
  sound.onchange = () => {
    audio ??= new AudioContext();
    if (sound.checked) play(audio, PRIORITIES.medium.notes);
  };

  return (state) => {
    const alarms = state.alarms.toSorted((a, b) => rankOf(a) - rankOf(b) || b.number - a.number);
    const fresh = alarms.find((alarm) => alarm.number > heard && !alarm.acknowledged);
    if (fresh && audio && sound.checked) play(audio, PRIORITIES[fresh.priority].notes);
    heard = state.alarms.at(-1)?.number ?? -1;

    const rows = alarms.map(({ number, time, text, acknowledged, priority, element }) => ({
      cells: [time, acknowledged ? text : `${PRIORITIES[priority].sign} ${text}`],
      tone: acknowledged ? "idle" : PRIORITIES[priority].tone,
      pick() {
        locate(element);
        if (!acknowledged && drill.role !== "viewer") acknowledge(number);
      },
    }));
    fill(find("#alarms", HTMLTableSectionElement), rows.length ? rows : [{ cells: ["None"], tone: "idle" }]);
    find("#acknowledge", HTMLButtonElement).disabled =
      drill.role === "viewer" || alarms.every((alarm) => alarm.acknowledged);
  };
}
