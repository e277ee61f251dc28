// Lays out the charts that the page carries as JSON. Those over time share their zoom and their cursor.
"use strict";

/**
 * @typedef {{chart: Chart, plot: EChart, box: HTMLElement, legend: HTMLElement, note: HTMLElement, cursor: HTMLElement,
 *   hidden: Set<string>, group: string | null}} View
 */

const PALETTE =
  "#5b8fc9 #e6a245 #6bb187 #d9776f #9c86c6 #a98b72 #e09cc3 #8f9aa8 #c4c45a #5fbfcb #31608f #b06f14 #39785a #9c4038".split(
    " ",
  );
const PLOT_HEIGHT = 230;
const TALL_PLOT_HEIGHT = 380;
const LEAST_ZOOM_MINUTES = 10;

/** @type {View[]} */
const views = [];
/** @type {[number, number] | null} */
let zoom = null;

/** @param {Element} parent @param {string} tag */
function html(parent, tag, className = "", text = "") {
  return Object.assign(parent.appendChild(document.createElement(tag)), { className, textContent: text });
}

/** @param {string | null | undefined} place @param {string} anchor @param {string} title */
function addSection(place, anchor, title) {
  const section = html(document.getElementById(place ?? "charts") ?? document.body, "section");
  section.id = anchor;
  html(section, "h2", "", title);
  return section;
}

/** @param {View} view */
const offered = (view) => view.chart.traces.filter((trace) => trace.group === view.group);

/** @param {View} view @param {Trace} trace */
const colourOf = (view, trace) => trace.colour ?? PALETTE[offered(view).indexOf(trace) % PALETTE.length];

/** The view, and those that share its vertical scale. @param {View} view */
const peersOf = (view) =>
  views.filter((other) => other === view || (view.chart.scale && other.chart.scale === view.chart.scale));

const overTime = () => views.filter((view) => !view.chart.axis);

/** @param {View} view @returns {Frame} */
function frameOf(view) {
  const { chart } = view;
  const whole = [chart.axis ? chart.x[0] : (data.from ?? 0), chart.x[chart.x.length - 1]];
  const [from, to] = chart.axis ? whole : (zoom ?? whole);
  const traces = offered(view).filter((trace) => !view.hidden.has(trace.name));
  const width = view.box.clientWidth - MARGIN.left - MARGIN.right;
  const frame = { chart, traces, from, to, width, isLogarithmic: false };
  const shown = chart.unit === "$/MWh" ? shownIn(frame) : [];
  return { ...frame, isLogarithmic: hasSpike(traces.flatMap((trace) => shown.map((i) => trace.values[i]))) };
}

/** @param {View} view */
function render(view) {
  const frame = frameOf(view);
  const option =
    view.chart.kind === "heat"
      ? heatOption(frame)
      : linesOption(frame, peersOf(view).map(frameOf), (trace) => colourOf(view, trace));
  const scale = frame.isLogarithmic ? " The scale is logarithmic, so that the spikes do not flatten the rest." : "";
  view.note.textContent = view.chart.note + scale;
  view.plot.resize();
  if (view.chart.axis) return view.plot.setOption({ ...option, animation: false }, true);

  const brush = { xAxisIndex: 0, toolbox: [], brushStyle: { color: "#1b233030", borderWidth: 0 }, outOfBrush: {} };
  view.plot.setOption({ ...option, animation: false, brush, toolbox: { show: false } }, true);
  view.plot.dispatchAction({ type: "takeGlobalCursor", key: "brush", brushOption: { brushType: "lineX" } });
}

/** @param {[number, number] | null} minutes */
function zoomTo(minutes) {
  zoom = minutes;
  for (const view of overTime()) {
    view.plot.dispatchAction({ type: "brush", areas: [] });
    render(view);
  }
}

/** @param {number | null} minute */
function moveCursor(minute) {
  for (const { plot, cursor } of overTime()) {
    cursor.hidden = minute === null;
    if (minute !== null) cursor.style.left = `${plot.convertToPixel({ xAxisIndex: 0 }, minute)}px`;
  }
}

/** @param {View} view */
function listen({ plot, box }) {
  plot.on("brushEnd", (event) => {
    const [from, to] = /** @type {{areas: {coordRange: number[]}[]}} */ (event).areas[0]?.coordRange ?? [];

    // ECharts must first be done with the drag.
    if (to > from) setTimeout(() => zoomTo([from, Math.max(to, from + LEAST_ZOOM_MINUTES)]));
  });
  plot.getZr().on("mousemove", ({ offsetX, offsetY }) => {
    const isInside = plot.containPixel("grid", [offsetX, offsetY]);
    moveCursor(isInside ? plot.convertFromPixel({ xAxisIndex: 0 }, offsetX) : null);
  });
  box.addEventListener("pointerleave", () => moveCursor(null));
  box.addEventListener("dblclick", () => zoomTo(null));
}

/** @param {View} view */
function fillLegend(view) {
  view.legend.replaceChildren();
  for (const trace of view.chart.kind === "heat" ? [] : offered(view)) {
    const button = html(view.legend, "button");
    const colour = colourOf(view, trace);
    Object.assign(html(button, "span", `swatch ${trace.style}`).style, { background: colour, borderColor: colour });
    button.append(trace.name);
    button.ariaPressed = String(!view.hidden.has(trace.name));
    button.addEventListener("click", () => {
      if (!view.hidden.delete(trace.name)) view.hidden.add(trace.name);
      button.ariaPressed = String(!view.hidden.has(trace.name));
      peersOf(view).forEach(render);
    });
  }
}

/** @param {View} view */
function addGroups(view) {
  const groups = [...new Set(view.chart.traces.map((trace) => trace.group))];
  const select = document.createElement("select");
  view.legend.before(select);
  select.ariaLabel = "Show";
  for (const group of groups) html(select, "option", "", group ?? "");
  select.addEventListener("change", () => {
    view.group = groups[select.selectedIndex];
    fillLegend(view);
    render(view);
  });
}

/** @param {Chart} chart */
function heightOf(chart) {
  if (chart.kind === "heat") return HEAT_ROW * chart.traces.length + HEAT_SCALE;
  return chart.isTall ? TALL_PLOT_HEIGHT : PLOT_HEIGHT;
}

/** @param {Chart} chart */
function addChart(chart) {
  const section = addSection(chart.place, chart.anchor, `${chart.title}, ${chart.unit}`);
  const note = html(section, "p", "note");
  const legend = html(html(section, "div"), "span", "legend");
  const frame = html(section, "div", "frame");
  const box = Object.assign(html(frame, "div", "plot"), { role: "img", ariaLabel: chart.title });
  box.style.height = `${MARGIN.top + heightOf(chart) + MARGIN.bottom}px`;
  const cursor = Object.assign(html(frame, "div", "cursor"), { hidden: true });
  const plot = echarts.init(box, null, { renderer: "svg" });
  const view = { chart, plot, box, legend, note, cursor, hidden: new Set(), group: chart.traces[0].group };
  views.push(view);
  if (view.group !== null) addGroups(view);
  fillLegend(view);
  if (!chart.axis) listen(view);
}

/** @param {Network} network */
function addNetworkSection(network) {
  const section = addSection(null, network.anchor, network.title);
  html(section, "p", "note", "It opens at the highest LMP. A line is amber at its limit, and red above it.");
  document.getElementById("see-prices")?.after(section);
  return addNetwork(network, section);
}

data.charts.forEach(addChart);
const drawNetwork = data.network ? addNetworkSection(data.network) : () => {};

function renderAll() {
  views.forEach(render);
  drawNetwork();
}

renderAll();
addEventListener("resize", renderAll);

// The page is laid out for paper only after "beforeprint", so the charts are given paper's width by hand.
for (const moment of ["beforeprint", "afterprint"]) {
  addEventListener(moment, () => {
    document.body.classList.toggle("paper", moment === "beforeprint");
    renderAll();
  });
}
