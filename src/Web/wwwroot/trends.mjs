// Four small trends over the whole drill.
import { add, draw, part, whole } from "./dom.mjs";

/** @import {Drill, Reading, State} from "./api.mjs" */

/** @param {Drill} drill @returns {(state: State) => void} */
export function createTrends(drill) {
  /** @type {{title: string, legend: string, fields: (keyof Reading)[], shows: number[], digits?: number}[]} */
  const kinds = [
    { title: "Load, MW", legend: "╌ forecast", fields: ["loadMw", "forecastMw"], shows: [] },
    {
      title: "Frequency, Hz",
      legend: "",
      fields: ["frequencyHz"],
      shows: [drill.nominalHz - 0.01, drill.nominalHz + 0.01],
      digits: 2,
    },
    { title: "Area control error, MW", legend: "", fields: ["controlErrorMw"], shows: [-20, 20] },
    { title: "Reserve, MW", legend: "╌ largest outage", fields: ["reserveMw", "largestMw"], shows: [0] },
  ];
  const charts = kinds.map((kind) => {
    const box = add(part("#trends"), "div");
    add(add(box, "h2", kind.title), "span", kind.legend, "quiet");
    return { ...kind, svg: draw(box, "svg", { role: "img", "aria-label": kind.title }) };
  });

  return (state) => {
    const readings = [...state.trend, state.now],
      [hours, minutes, seconds] = state.time.split(":").map(Number);
    const clock = (/** @type {number} */ at) =>
      new Date(1000 * (3600 * hours + 60 * minutes + seconds + at - state.seconds + 86400)).toISOString().slice(11, 16);
    for (const { svg, fields, shows, digits } of charts) {
      const { width, height } = svg.getBoundingClientRect(),
        values = [...shows, ...fields.flatMap((field) => readings.map((reading) => reading[field]))];
      const rough = Math.max(Math.max(...values) - Math.min(...values), digits ? 0 : 10) / 2.5,
        power = 10 ** Math.floor(Math.log10(rough));
      const step = power * ([1, 2, 5].find((multiple) => multiple * power >= rough) ?? 10);
      const low = Math.floor(Math.min(...values) / step + 1e-6) * step,
        high = Math.max(low + step, Math.ceil(Math.max(...values) / step - 1e-6) * step);
      const x = (/** @type {number} */ at) => 46 + ((width - 50) * (at - state.start)) / (state.end - state.start);
      const y = (/** @type {number} */ value) => 9 + ((height - 30) * (high - value)) / (high - low);

      svg.replaceChildren();
      for (let tick = low; tick < high + step / 2; tick += step) {
        draw(svg, "line", { x1: x(state.start), x2: x(state.end), y1: y(tick), y2: y(tick), class: "rule" });
        draw(svg, "text", { x: 41, y: y(tick) + 4, "text-anchor": "end" }, digits ? tick.toFixed(digits) : whole(tick));
      }
      ["start", "middle", "end"].forEach((anchor, i) => {
        const at = state.start + (i * (state.end - state.start)) / 2;
        draw(svg, "text", { x: x(at), y: height - 5, "text-anchor": anchor }, clock(at));
      });
      fields.forEach((field, i) =>
        draw(svg, "polyline", {
          class: i ? "second" : "",
          points: readings.map((reading) => `${x(reading.seconds)},${y(reading[field])}`).join(" "),
        }),
      );
    }
  };
}
