// Four small trends over the whole drill, which share their cursor and their zoom.
import { add, part, whole } from "./dom.mjs";

/** @import {Drill, Reading, State} from "./api.mjs" */
/** @typedef {{title: string, legend: string, fields: (keyof Reading)[], shows: number[], digits?: number}} Kind */

const INK = "#dde1e7";
const QUIET = "#9aa3af";
const SECONDS_A_DAY = 86400;

/** @param {Drill} drill @returns {Kind[]} */
const kindsOf = ({ nominalHz }) => [
  { title: "Load, MW", legend: "╌ forecast", fields: ["loadMw", "forecastMw"], shows: [] },
  { title: "Frequency, Hz", legend: "", fields: ["frequencyHz"], shows: [nominalHz - 0.02, nominalHz + 0.02], digits: 2 },
  { title: "ACE, MW", legend: "", fields: ["controlErrorMw"], shows: [-20, 20] },
  { title: "Contingency reserve, MW", legend: "╌ needed", fields: ["reserveMw", "largestMw"], shows: [0] },
];

/** The time of day at any second of the drill. @param {State} state */
function clockOf(state) {
  const [hours, minutes, seconds] = state.time.split(":").map(Number);
  const midnight = state.seconds - (3600 * hours + 60 * minutes + seconds) - SECONDS_A_DAY;
  return (/** @type {number} */ at) => new Date(1000 * (at - midnight)).toISOString().slice(11, 16);
}

/** @param {Kind} kind @param {State} state @returns {EChartOption} */
function optionOf({ fields, shows, digits }, state) {
  const readings = [...state.trend, state.now];
  const clock = clockOf(state);
  const text = (/** @type {number} */ value) => (digits ? value.toFixed(digits) : whole(value));

  /** @param {import("echarts").TooltipComponentFormatterCallbackParams} pointed */
  function tip(pointed) {
    const reading = readings[[pointed].flat()[0].dataIndex];
    return reading ? `${clock(reading.seconds)}  ${fields.map((field) => text(reading[field])).join(" / ")}` : "";
  }

  return {
    animation: false,
    grid: { left: 54, right: 20, top: 10, bottom: 22, outerBoundsMode: "none" },
    tooltip: { trigger: "axis", renderMode: "richText", confine: true, padding: 3, formatter: tip },
    dataZoom: { type: "inside", filterMode: "none" },
    xAxis: {
      type: "value",
      min: state.start,
      max: state.end,
      interval: (state.end - state.start) / 2,
      axisLine: { show: false },
      axisTick: { show: false },
      splitLine: { show: false },
      axisLabel: { color: QUIET, fontSize: 11, formatter: clock },
    },
    yAxis: {
      type: "value",
      scale: true,
      splitNumber: 2,
      minInterval: digits ? 10 ** -digits : 1,
      axisLine: { show: false },
      axisTick: { show: false },
      splitLine: { lineStyle: { color: "#363c46" } },
      axisLabel: { color: QUIET, fontSize: 11, formatter: text },
    },
    series: [
      ...fields.map((field, i) => ({
        type: /** @type {const} */ ("line"),
        data: readings.map((reading) => [reading.seconds, reading[field]]),
        symbol: "none",
        silent: true,
        lineStyle: { color: i ? QUIET : INK, width: 1.6, type: i ? [4, 3] : undefined },
      })),

      // Points that are not drawn keep a calm trend from filling its chart.
      { type: "scatter", symbolSize: 0, silent: true, tooltip: { show: false }, data: shows.map((y) => [state.start, y]) },
    ],
  };
}

/** @param {Drill} drill @returns {(state: State) => void} */
export function createTrends(drill) {
  const charts = kindsOf(drill).map((kind) => {
    const box = add(part("#trends"), "div");
    add(add(box, "h2", kind.title), "span", kind.legend, "quiet");
    const area = Object.assign(add(box, "div", "", "trend"), { role: "img", ariaLabel: kind.title });
    const plot = echarts.init(area, null, { renderer: "svg" });
    new ResizeObserver(() => plot.resize()).observe(area);
    return { kind, plot };
  });
  echarts.connect(charts.map(({ plot }) => plot));

  let drawn = -1;
  return (state) => {
    if (drawn === state.seconds) return;
    drawn = state.seconds;
    for (const { kind, plot } of charts) plot.setOption(optionOf(kind, state));
  };
}
