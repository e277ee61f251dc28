// Turns a chart of the page's data into options for ECharts.
"use strict";

/** @typedef {{name: string, style: string, values: number[], colour: string | null, group: string | null}} Trace */
/**
 * @typedef {{title: string, anchor: string, note: string, unit: string, kind: string, x: number[], traces: Trace[],
 *   alarm: number | null, axis?: string | null, place?: string | null, scale?: string | null, isTall?: boolean,
 *   leastTop?: number | null}} Chart
 */
/**
 * @typedef {{title: string, anchor: string, opening: number, buses: {name: string, x: number, y: number}[],
 *   lines: {name: string, from: number, to: number}[], frames: {minute: number, prices: number[], loadings: number[]}[]}}
 *   Network
 */
/**
 * What is to be shown of a chart.
 * @typedef {{chart: Chart, traces: Trace[], from: number, to: number, width: number, isLogarithmic: boolean}} Frame
 */

/** @type {{from?: number, clock: string[], markers: {x: number, label: string}[], charts: Chart[], network?: Network}} */
const data = JSON.parse(document.getElementById("data")?.textContent ?? '{"clock":[],"markers":[],"charts":[]}');

const QUIET = "#5b6675";
const RED = "#c8322b";
const SHADES = ["#dbe7f4", "#aec9e8", "#7fa9d8", "#4f86c2", "#27588f"];
const MARGIN = { top: 22, right: 22, bottom: 26, left: 66 };
const HEAT_ROW = 15;
const HEAT_SCALE = 26;
const MINUTES_A_DAY = 1440;

// $/MWh. A logarithmic price axis is straight up to about here, so that it can show 0 and below.
const STRAIGHT_PRICE = 20;

/** @param {number} value */
const format = (value) => value.toLocaleString("en-US", { maximumFractionDigits: Math.abs(value) < 100 ? 3 : 1 });

/** @param {number} minute */
const clockAt = (minute) => data.clock[Math.round(minute / 5)] ?? "";

/** @param {number} price */
const squeezed = (price) => Math.asinh(price / STRAIGHT_PRICE);

/** ECharts would take a string for markup, so a tooltip is made as an element. @param {string[]} lines */
function tipOf(lines) {
  const tip = document.createElement("div");
  tip.textContent = lines.join("\n");
  return tip;
}

/** Whether a few prices are so high that a straight axis would flatten the rest. @param {number[]} prices */
function hasSpike(prices) {
  const sizes = prices.filter(Number.isFinite).map(Math.abs);
  sizes.sort((a, b) => a - b);
  const usual = Math.max(sizes[Math.floor(sizes.length / 4)] ?? 0, STRAIGHT_PRICE);
  return (sizes.at(-1) ?? 0) > 8 * usual;
}

/** The indices of the values in the window, and one beyond each end. @param {Frame} frame */
function shownIn({ chart: { x }, from, to }) {
  return [...x.keys()].filter((i) => (x[i + 1] ?? Infinity) > from && (x[i - 1] ?? -Infinity) < to);
}

/** The lowest and the highest that the lines and the stacks reach. @param {Frame} frame */
function extentOf(frame) {
  let low = Infinity;
  let high = frame.chart.leastTop ?? -Infinity;
  for (const i of shownIn(frame)) {
    let above = 0;
    let below = 0;
    for (const { style, values } of frame.traces.filter((trace) => Number.isFinite(trace.values[i]))) {
      if (style === "area") {
        above += Math.max(0, values[i]);
        below += Math.min(0, values[i]);
      }
      low = Math.min(low, style === "area" ? below : values[i]);
      high = Math.max(high, style === "area" ? above : values[i]);
    }
  }
  return { low, high };
}

/** @param {Frame} frame @returns {import("echarts").XAXisComponentOption} */
function xAxisOf({ chart, from, to, width }) {
  const steps = chart.axis ? [1, 2, 4, 10, 20, 50] : [5, 10, 15, 30, 60, 120, 180, 360, 720, 1440, 2880, 10080];
  const room = chart.axis ? 110 : 62;
  const step = steps.find((each) => (width * each) / (to - from) > room) ?? 43200;
  const ticks = [];
  for (let tick = Math.ceil(from / step) * step; tick <= to; tick += step) ticks.push(tick);

  /** @param {number} minute */
  function label(minute) {
    if (chart.axis) return chart.axis.replace("#", String(minute));

    // After a clock change, midnight is an hour to one side of the whole days.
    const near = step >= MINUTES_A_DAY ? [minute, minute + 60, minute - 60] : [minute];
    const midnight = near.map(clockAt).find((clock) => clock.endsWith("00:00"));
    return midnight?.slice(0, -6) ?? clockAt(minute).slice(-5);
  }

  return {
    type: "value",
    min: from,
    max: to,
    axisLine: { show: false },
    axisTick: { show: false },
    splitLine: { show: false },
    axisLabel: { customValues: ticks, formatter: label, color: QUIET, alignMaxLabel: chart.axis ? "right" : undefined },
  };
}

/** @param {Frame} frame @param {Frame[]} peers Those on the same scale. @returns {import("echarts").YAXisComponentOption} */
function yAxisOf(frame, peers) {
  const extents = peers.map(extentOf);
  const low = Math.min(...extents.map((extent) => extent.low));
  const high = Math.max(...extents.map((extent) => extent.high));
  if (frame.isLogarithmic) {
    const prices = [-10000, -1000, -100, -20, 0, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10000, 100000];
    const ticks = prices.filter((price) => price >= Math.min(0, low) && price <= 1.1 * high).map(squeezed);
    const label = (/** @type {number} */ tick) => format(Math.round(STRAIGHT_PRICE * Math.sinh(tick)) + 0);
    return {
      type: "value",
      min: squeezed(Math.min(0, low)),
      max: squeezed(1.1 * high),
      axisLine: { show: false },
      axisTick: { show: false, customValues: ticks },
      axisLabel: { customValues: ticks, formatter: label, color: QUIET },
    };
  }

  const isSet = (peers.length > 1 || frame.chart.leastTop) && high > low;
  const grain = 10 ** Math.floor(Math.log10(high - Math.min(0, low))) / 10;
  return {
    type: "value",
    scale: frame.chart.unit === "Hz",
    min: isSet ? Math.floor(Math.min(0, low) / grain) * grain : undefined,
    max: isSet ? Math.ceil(high / grain) * grain : undefined,
    axisLine: { show: false },
    axisTick: { show: false },
    axisLabel: { formatter: format, color: QUIET, showMinLabel: !isSet || low >= 0, showMaxLabel: !isSet },
  };
}

/** The events in the window. One is named only where its label has room. @param {Frame} frame */
function markersOf({ chart, from, to, width }) {
  const shown = chart.axis ? [] : data.markers.filter(({ x }) => x >= from && x <= to);
  let free = -Infinity;
  const lines = shown.map(({ x, label }) => {
    const at = (width * (x - from)) / (to - from);
    const length = 7 * label.length;
    const left = Math.max(0, Math.min(at - length / 2, width + MARGIN.right - length));
    const show = left >= free;
    if (show) free = left + length + 6;
    return { xAxis: x, label: { show, formatter: () => label, align: "left", offset: [left - at, 0] } };
  });
  return /** @type {import("echarts").MarkLineComponentOption} */ ({
    silent: true,
    symbol: "none",
    lineStyle: { color: RED, type: "dotted" },
    label: { color: RED, fontWeight: 600, position: chart.kind === "heat" ? "start" : "end" },
    data: lines,
  });
}

/** @param {Frame} frame @param {Frame[]} peers @param {(trace: Trace) => string} colourOf @returns {EChartOption} */
function linesOption(frame, peers, colourOf) {
  const { chart, traces } = frame;
  const shown = shownIn(frame);

  /** @param {Trace} trace @param {(i: number) => number} heightAt @returns {import("echarts").LineSeriesOption} */
  const seriesOf = (trace, heightAt) => ({
    type: "line",
    data: shown.map((i) => [chart.x[i], Number.isFinite(heightAt(i)) ? heightAt(i) : "-"]),
    symbol: "none",
    silent: true,
    color: colourOf(trace),
    lineStyle: { width: trace.style === "area" ? 0 : 1.7, type: trace.style === "dash" ? [5, 3] : "solid" },
    areaStyle: trace.style === "area" ? { opacity: 1 } : undefined,
    z: trace.style === "area" ? 2 : 3,
  });

  // Between two axes of values ECharts stacks along x. So each band is drawn from zero, the tallest first.
  const areas = traces.filter((trace) => trace.style === "area");
  const bands = [Math.max, Math.min].flatMap((side) => {
    const stack = areas.filter((trace) => trace.values.some((value) => side(0, value) !== 0));
    const heightOf = (/** @type {number} */ band) => (/** @type {number} */ i) =>
      stack.slice(0, band + 1).reduce((sum, trace) => sum + side(0, trace.values[i]), 0);
    return stack.map((trace, band) => seriesOf(trace, heightOf(band))).toReversed();
  });
  const plotted = frame.isLogarithmic ? squeezed : Number;
  const lines = traces
    .filter((trace) => trace.style !== "area")
    .map((trace) => seriesOf(trace, (i) => plotted(trace.values[i] ?? NaN)));

  /** @param {import("echarts").TooltipComponentFormatterCallbackParams} pointed */
  function tip(pointed) {
    const i = shown[[pointed].flat()[0].dataIndex];
    const known = traces.toReversed().filter((trace) => Number.isFinite(trace.values[i]));
    const heading = chart.axis?.replace("#", String(chart.x[i])) ?? clockAt(chart.x[i]);
    return tipOf([heading, ...known.map((trace) => `${trace.name}: ${format(trace.values[i])} ${chart.unit}`)]);
  }

  const isLarge = traces.some((trace) => trace.values.some((value) => Math.abs(value) > 8e5));
  return {
    grid: { ...MARGIN, left: isLarge ? 88 : MARGIN.left, outerBoundsMode: "none" },
    xAxis: xAxisOf(frame),
    yAxis: yAxisOf(frame, peers),
    tooltip: { trigger: "axis", formatter: tip, className: "tip", confine: true, axisPointer: { type: "none" } },
    series: [...bands, ...lines, { type: "line", data: [], markLine: markersOf(frame) }],
  };
}

/** Each cell covers the time up to its x. Neighbours of one shade are drawn as one. @param {Frame} frame @returns {EChartOption} */
function heatOption(frame) {
  const { x, traces, alarm, unit } = frame.chart;
  const isOver = (/** @type {number} */ value) => value >= (alarm ?? Infinity);
  const shadeOf = (/** @type {number} */ value) => (isOver(value) ? SHADES.length : Math.min(4, Math.ceil(value / 20) - 1));

  /** @type {{row: number, from: number, to: number, shade: number, highest: number}[]} */
  const cells = [];
  traces.forEach(({ values }, row) => {
    for (const i of shownIn(frame).filter((each) => values[each] > 0)) {
      const last = cells.at(-1);
      const from = x[i - 1] ?? 0;
      const shade = shadeOf(values[i]);
      if (last?.row === row && last.to === from && last.shade === shade) {
        last.to = x[i];
        last.highest = Math.max(last.highest, values[i]);
      } else cells.push({ row, from, to: x[i], shade, highest: values[i] });
    }
  });

  /** @type {import("echarts").CustomSeriesRenderItem} */
  function drawCell({ dataIndex }, api) {
    const { row, from, to, shade } = cells[dataIndex];
    const [left, middle] = api.coord([from, row]);
    const [right] = api.coord([to, row]);
    const shape = { x: left, y: middle - HEAT_ROW / 2, width: right - left + 0.4, height: HEAT_ROW - 1 };
    return { type: "rect", shape, style: { fill: SHADES[shade] ?? RED } };
  }

  /** @param {import("echarts").TooltipComponentFormatterCallbackParams} pointed */
  function tip(pointed) {
    const { row, from, to, highest } = cells[[pointed].flat()[0].dataIndex];
    return tipOf([`${clockAt(from)} to ${clockAt(to)}`, `${traces[row].name}: up to ${format(highest)} ${unit}`]);
  }

  const scale = SHADES.map((color, shade) => ({ value: shade, color, label: `${20 * shade}–${20 * shade + 20}${unit}` }));
  const longest = Math.min(22, Math.max(...traces.map((trace) => trace.name.length)));
  const left = Math.max(MARGIN.left, 14 + 7.5 * longest);
  return {
    grid: { ...MARGIN, left, bottom: MARGIN.bottom + HEAT_SCALE, outerBoundsMode: "none" },
    xAxis: xAxisOf(frame),
    yAxis: {
      type: "category",
      inverse: true,
      data: traces.map((trace) => trace.name),
      axisLine: { show: false },
      axisTick: { show: false },
      axisLabel: { interval: 0, color: QUIET, fontSize: 11, width: left - 10, overflow: "truncate" },
    },
    visualMap: {
      type: "piecewise",
      pieces: alarm ? [...scale, { value: SHADES.length, color: RED, label: "Over the limit" }] : scale,
      dimension: 3,
      seriesIndex: 0,
      orient: "horizontal",
      left,
      bottom: 0,
      padding: 2,
      selectedMode: false,
      hoverLink: false,
    },
    tooltip: { formatter: tip, className: "tip", confine: true },
    series: [
      {
        type: "custom",
        renderItem: drawCell,
        clip: true,
        progressive: 0,
        encode: { x: [0, 1], y: 2 },
        data: cells.map(({ from, to, row, shade }) => [from, to, row, shade]),
      },
      { type: "line", data: [], markLine: markersOf(frame) },
    ],
  };
}
