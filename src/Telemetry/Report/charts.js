// Draws the charts that the page carries as JSON. They share one time window.
"use strict";

/** @typedef {{name: string, style: string, values: number[], colour: string | null, group: string | null}} Trace */
/**
 * @typedef {{title: string, note: string, unit: string, kind: string, x: number[], traces: Trace[],
 *   alarm: number | null, axis?: string | null, place?: string | null, scale?: string | null, isTall?: boolean,
 *   leastTop?: number | null}} Chart
 */
/**
 * @typedef {{chart: Chart, section: HTMLElement, svg: SVGElement, tip: HTMLElement, hidden: Set<string>,
 *   group: string | null, left: number}} View
 */

/** @type {{from?: number, clock: string[], markers: {x: number, label: string}[], charts: Chart[]}} */
const data = JSON.parse(document.getElementById("data")?.textContent ?? '{"clock":[],"markers":[],"charts":[]}');
const PALETTE = [
  "#5b8fc9",
  "#e6a245",
  "#6bb187",
  "#d9776f",
  "#9c86c6",
  "#a98b72",
  "#e09cc3",
  "#8f9aa8",
  "#c4c45a",
  "#5fbfcb",
  "#31608f",
  "#b06f14",
  "#39785a",
  "#9c4038",
];
const TOP = 18,
  BOTTOM = 24,
  RIGHT = 22,
  PLOT = 230,
  TALL_PLOT = 380,
  ROW = 15;
/** @type {View[]} */
const views = [];
/** @type {[number, number] | null} */
let zoom = null;

/** @param {Element} parent @param {string} tag @param {string} className @param {string} text */
function html(parent, tag, className = "", text = "") {
  const element = parent.appendChild(document.createElement(tag));
  element.className = className;
  element.textContent = text;
  return element;
}

/** @param {Element} parent @param {string} tag @param {Record<string, string | number>} attributes @param {string} text */
function draw(parent, tag, attributes, text = "") {
  const element = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.textContent = text;
  return element;
}

/** @param {number} value */
const format = (value) => value.toLocaleString("en-US", { maximumFractionDigits: Math.abs(value) < 100 ? 3 : 1 });
/** @param {View} view */
const offered = (view) => view.chart.traces.filter((trace) => trace.group === view.group);
/** @param {View} view */
const visible = (view) => offered(view).filter((trace) => !view.hidden.has(trace.name));
/** @param {View} view @param {Trace} trace */
const colourOf = (view, trace) => trace.colour ?? PALETTE[offered(view).indexOf(trace) % PALETTE.length];

/** @param {View} view */
const plotHeight = (view) => (view.chart.isTall ? TALL_PLOT : PLOT);

/** The window of minutes that a chart shows, and how it maps to pixels. @param {View} view */
function timeScale(view) {
  const [from, to] = (view.chart.axis ? null : zoom) ?? [
    view.chart.axis ? view.chart.x[0] : (data.from ?? 0),
    view.chart.x[view.chart.x.length - 1],
  ];
  const width = view.svg.clientWidth - view.left - RIGHT;
  return {
    from,
    to,
    width,
    pixel: (/** @type {number} */ minute) => view.left + (width * (minute - from)) / (to - from),
    minute: (/** @type {number} */ pixel) => from + (to - from) * Math.min(1, Math.max(0, (pixel - view.left) / width)),
  };
}

/** The indices of the values within the window. @param {View} view */
function shownIn(view) {
  const { x } = view.chart,
    time = timeScale(view);
  return x.map((_, i) => i).filter((i) => (x[i + 1] ?? Infinity) > time.from && (x[i - 1] ?? -Infinity) < time.to);
}

/** Each line, and each area stacked above and below 0. @param {View} view */
function layersOf(view) {
  const above = view.chart.x.map(() => 0),
    below = view.chart.x.map(() => 0);
  return visible(view).flatMap((trace) =>
    trace.style !== "area"
      ? [{ trace, base: trace.values, top: trace.values }]
      : [Math.max, Math.min].map((side, negative) => {
          const stack = negative ? below : above,
            base = [...stack];
          trace.values.forEach((value, i) => (stack[i] += side(0, value)));
          return { trace, base, top: [...stack] };
        }),
  );
}

/** The view, and those that share its vertical scale. @param {View} view */
const peersOf = (view) =>
  views.filter((other) => other === view || (view.chart.scale && other.chart.scale === view.chart.scale));

/** The stretches of indices at which a line has values. @param {number[]} shown @param {number[]} values */
function stretches(shown, values) {
  /** @type {number[][]} */
  const all = [[]];
  for (const i of shown) {
    if (Number.isFinite(values[i])) all[all.length - 1].push(i);
    else all.push([]);
  }
  return all.filter((stretch) => stretch.length > 0);
}

/** @param {View} view @param {Element} plot */
function drawLines(view, plot) {
  const { x } = view.chart,
    time = timeScale(view),
    shown = shownIn(view);
  let low = Infinity,
    high = view.chart.leastTop ?? -Infinity;
  for (const { base, top } of peersOf(view).flatMap(layersOf))
    for (const i of stretches(shown, top).flat())
      [low, high] = [Math.min(low, base[i], top[i]), Math.max(high, base[i], top[i])];
  if (view.chart.unit !== "Hz" || low > high) [low, high] = [Math.min(low, 0), Math.max(high, 0)];
  if (high - low < 1e-3) high = low + 1;
  const rough = (high - low) / (view.chart.isTall ? 8 : 5),
    power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((multiple) => multiple * power >= rough) ?? 10);
  const grain = view.chart.isTall ? step / 10 : step;
  [low, high] = [Math.floor(low / grain) * grain, Math.ceil(high / grain) * grain];
  const y = (/** @type {number} */ value) => TOP + (plotHeight(view) * (high - value)) / (high - low);
  for (let tick = Math.ceil((low - grain / 2) / step) * step; tick <= high + grain / 2; tick += step) {
    view.svg.insertBefore(
      draw(view.svg, "line", { x1: view.left, x2: view.left + time.width, y1: y(tick), y2: y(tick), stroke: "#e6e9ee" }),
      plot,
    );
    draw(
      view.svg,
      "text",
      { x: view.left - 7, y: y(tick) + 4, "text-anchor": "end" },
      format(Math.abs(tick) < step / 2 ? 0 : tick),
    );
  }

  const points = (/** @type {number[]} */ values, indices = shown) =>
    indices.map((i) => `${time.pixel(x[i]).toFixed(1)},${y(values[i]).toFixed(1)}`);
  for (const { trace, base, top } of layersOf(view)) {
    const colour = colourOf(view, trace);
    if (trace.style === "area") {
      draw(plot, "polygon", { points: [...points(top), ...points(base).reverse()].join(" "), fill: colour });
      continue;
    }
    for (const stretch of stretches(shown, top))
      draw(plot, "polyline", {
        points: points(top, stretch).join(" "),
        fill: "none",
        stroke: colour,
        "stroke-width": 1.7,
        "stroke-linejoin": "round",
        "stroke-dasharray": trace.style === "dash" ? "5 3" : "none",
      });
  }
}

/**
 * Each cell covers the time up to its x. Neighbours of one shade are drawn as one.
 * @param {View} view
 * @param {Element} plot
 */
function drawHeat(view, plot) {
  const { x, traces, alarm } = view.chart,
    time = timeScale(view);
  const shade = (/** @type {number} */ value) =>
    value === 0
      ? "none"
      : value >= (alarm ?? Infinity)
        ? "#c8322b"
        : `hsl(212 55% ${90 - 5.5 * Math.round(Math.min(value, 100) / 10)}%)`;
  traces.forEach((trace, row) => {
    draw(
      view.svg,
      "text",
      { x: view.left - 7, y: TOP + row * ROW + 11, "text-anchor": "end" },
      trace.name.length > 22 ? `${trace.name.slice(0, 21)}…` : trace.name,
    );
    for (let i = 0, first = 0; i < x.length; i++) {
      const fill = shade(trace.values[i]);
      if (i + 1 < x.length && shade(trace.values[i + 1]) === fill) continue;
      const from = time.pixel(x[first - 1] ?? 0);
      draw(plot, "rect", {
        x: from,
        y: TOP + row * ROW,
        width: time.pixel(x[i]) - from,
        height: ROW - 1,
        fill,
        "shape-rendering": "crispEdges",
      });
      first = i + 1;
    }
  });
}

/** @param {View} view */
function render(view) {
  const heat = view.chart.kind === "heat",
    height = heat ? ROW * view.chart.traces.length : plotHeight(view);
  view.left = heat
    ? Math.max(62, 14 + 7 * Math.min(22, Math.max(...view.chart.traces.map((trace) => trace.name.length))))
    : view.chart.traces.some((trace) => trace.values.some((value) => Math.abs(value) > 8e5))
      ? 84
      : 62;
  view.svg.replaceChildren();
  view.svg.setAttribute("height", String(TOP + height + BOTTOM));
  const time = timeScale(view);
  const plot = draw(view.svg, "svg", {
    x: view.left,
    width: time.width,
    height: TOP + height + 2,
    viewBox: `${view.left} 0 ${time.width} ${TOP + height + 2}`,
  });
  (heat ? drawHeat : drawLines)(view, plot);

  const axis = view.chart.axis,
    steps = axis ? [1, 2, 4, 10, 20, 50] : [5, 10, 15, 30, 60, 120, 180, 360, 720, 1440, 2880, 10080];
  const step = steps.find((minutes) => (time.width * minutes) / (time.to - time.from) > (axis ? 110 : 62)) ?? 43200;
  for (let minute = Math.ceil(time.from / step) * step; minute <= time.to; minute += step) {
    // After a clock change, midnight is an hour to one side of the whole days.
    const near = step >= 1440 ? [minute, minute + 60, minute - 60].map((at) => data.clock[at / 5] ?? "") : [];
    const clock = near.find((text) => text.endsWith("00:00")) ?? data.clock[minute / 5] ?? "",
      label = step >= 1440 || clock.endsWith("00:00") ? clock.slice(0, -6) : clock.slice(-5);
    draw(
      view.svg,
      "text",
      { x: time.pixel(minute), y: TOP + height + 17, "text-anchor": axis && minute === time.to ? "end" : "middle" },
      axis?.replace("#", String(minute)) ?? label,
    );
  }

  let free = 0;
  for (const marker of data.markers.filter(({ x }) => x >= time.from && x <= time.to)) {
    const at = time.pixel(marker.x),
      half = 3.6 * marker.label.length,
      centre = Math.min(at, view.left + time.width + RIGHT - half);
    draw(view.svg, "line", { x1: at, x2: at, y1: TOP - 3, y2: TOP + height, stroke: "#c8322b", "stroke-dasharray": "2 3" });
    if (centre - half < free) continue;
    draw(view.svg, "text", { x: centre, y: 11, "text-anchor": "middle", class: "event" }, marker.label);
    free = centre + half + 6;
  }
}

/** @param {View} view @param {number} px @param {number} py */
function showValues(view, px, py) {
  const { x, kind, traces, unit } = view.chart,
    minute = timeScale(view).minute(px);
  const found = x.findIndex((end, i) => (kind === "heat" ? end : (end + (x[i + 1] ?? end)) / 2) >= minute),
    i = found < 0 ? x.length - 1 : found;
  const row = Math.max(0, Math.floor((py - TOP) / ROW)),
    listed = kind === "heat" ? traces.slice(row, row + 1) : visible(view).reverse();
  const known = listed.filter((trace) => Number.isFinite(trace.values[i]));
  view.tip.textContent = [
    view.chart.axis?.replace("#", String(x[i])) ?? data.clock[Math.round(x[i] / 5)],
    ...known.map((trace) => `${trace.name}: ${format(trace.values[i])} ${unit}`),
  ].join("\n");
  view.tip.hidden = false;
  const top = view.svg.getBoundingClientRect().top - view.section.getBoundingClientRect().top;
  view.tip.style.left = `${px > view.svg.clientWidth / 2 ? px - view.tip.offsetWidth : px + 32}px`;
  view.tip.style.top = `${top + (kind === "heat" ? py : 0)}px`;
}

/** @param {View} view */
function listen(view) {
  /** @type {number | null} */
  let dragged = null;
  const place = (/** @type {MouseEvent} */ event) => {
    const box = view.svg.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  };
  const zoomTo = (/** @type {[number, number] | null} */ minutes) => {
    zoom = minutes;
    views.forEach(render);
  };
  view.svg.addEventListener("pointerdown", (event) => (dragged = place(event)[0]));
  view.svg.addEventListener("pointermove", (event) => {
    const [px, py] = place(event),
      from = dragged ?? px;
    view.svg.querySelector(".cursor")?.remove();
    draw(view.svg, "rect", {
      class: "cursor",
      x: Math.min(from, px),
      y: TOP,
      width: Math.abs(px - from) + 1,
      height: view.svg.clientHeight - TOP - BOTTOM,
      fill: "#1b233040",
      "pointer-events": "none",
    });
    showValues(view, px, py);
  });
  view.svg.addEventListener("pointerup", (event) => {
    const time = timeScale(view),
      px = place(event)[0],
      [from, to] = [dragged ?? px, px].map(time.minute).sort((a, b) => a - b);
    if (Math.abs(px - (dragged ?? px)) > 6) zoomTo([from, Math.max(to, from + 10)]);
    dragged = null;
  });
  view.svg.addEventListener("pointerleave", () => {
    [dragged, view.tip.hidden] = [null, true];
    view.svg.querySelector(".cursor")?.remove();
  });
  view.svg.addEventListener("dblclick", () => zoomTo(null));
}

/** @param {View} view @param {HTMLElement} legend */
function addControls(view, legend) {
  const groups = [...new Set(view.chart.traces.map((trace) => trace.group))];
  if (view.group !== null) {
    const select = legend.appendChild(document.createElement("select"));
    select.ariaLabel = view.chart.title;
    for (const group of groups) html(select, "option", "", group ?? "");
    select.addEventListener("change", () => {
      view.group = groups[select.selectedIndex];
      render(view);
    });
  }

  for (const trace of view.chart.kind === "heat" ? [] : offered(view)) {
    const button = html(legend, "button"),
      colour = colourOf(view, trace);
    Object.assign(html(button, "span", `swatch ${trace.style}`).style, { background: colour, borderColor: colour });
    button.append(trace.name);
    button.ariaPressed = "true";
    button.addEventListener("click", () => {
      if (!view.hidden.delete(trace.name)) view.hidden.add(trace.name);
      button.ariaPressed = String(!view.hidden.has(trace.name));
      peersOf(view).forEach(render);
    });
  }
}

for (const chart of data.charts) {
  const section = html(document.getElementById(chart.place ?? "charts") ?? document.body, "section");
  html(section, "h2", "", `${chart.title}, ${chart.unit}`);
  html(section, "p", "note", chart.note);
  const legend = html(section, "div", "legend"),
    svg = draw(section, "svg", { role: "img", "aria-label": chart.title }),
    tip = html(section, "div", "tip");
  tip.hidden = true;
  const view = { chart, section, svg, tip, hidden: new Set(), group: chart.traces[0].group, left: 0 };
  views.push(view);
  addControls(view, legend);
  listen(view);
}

views.forEach(render);
addEventListener("resize", () => views.forEach(render));
