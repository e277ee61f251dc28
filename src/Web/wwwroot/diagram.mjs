// The one-line diagram. It is drawn in pixels, so labels keep their size as it is zoomed, and more of them appear.
import { draw, find, set, toneOfLoading, whole, write } from "./dom.mjs";

/** @import {Drill, Line, State} from "./api.mjs" */
/** @typedef {{x: number, y: number}} Point */

// With this many pixels for each bus, figures are shown beside buses, and then beside lines too.
const ROOM_FOR_OUTPUT = 60;
const ROOM_FOR_ALL = 88;
const HALF_LETTER = 3.8;
const MOST_UNITS_NAMED = 3;

/** Keeps labels off each other, and within the frame. @param {number} width */
function createRoom(width) {
  /** @type {(Point & {across: number, down: number})[]} */
  const taken = [];
  const acrossOf = (/** @type {string} */ text) => 3 + HALF_LETTER * text.length;
  return {
    /** @param {Point} spot @param {string} text */
    isFree: ({ x, y }, text) =>
      x > acrossOf(text) &&
      x < width - acrossOf(text) &&
      taken.every((box) => Math.abs(box.x - x) > box.across + acrossOf(text) || Math.abs(box.y - y) > box.down + 7),
    /** @param {Point} spot @param {string} text */
    take: (spot, text, down = 7) => taken.push({ ...spot, across: acrossOf(text), down }),
  };
}

/** @param {Line} line */
function toneOfLine({ status, loading }) {
  if (status === "closed") return toneOfLoading(loading);
  return status === "tripped" ? "trouble" : "warning";
}

/** @param {string} name @param {Line} line @param {boolean} isNamed @param {boolean} hasRoom */
function labelOfLine(name, line, isNamed, hasRoom) {
  const amount = line.loading === null ? whole(Math.abs(line.flow)) : `${whole(line.loading)}%`;
  const tone = toneOfLine(line);
  if (line.status !== "closed") return `✕ ${name}`;
  if (tone) return `${tone === "trouble" ? "▲ " : ""}${name} ${amount}`;
  if (isNamed) return name;
  return hasRoom ? amount : "";
}

/** @param {SVGSVGElement} svg @param {{scale: number, x: number, y: number}} view @param {() => void} render */
function listenForZoom(svg, view, render) {
  /** @param {WheelEvent} event */
  function zoom(event) {
    event.preventDefault();
    const box = svg.getBoundingClientRect();
    const x = event.clientX - box.left;
    const y = event.clientY - box.top;
    const scale = Math.min(40, Math.max(1, view.scale * (event.deltaY < 0 ? 1.25 : 0.8)));
    const factor = scale / view.scale;
    Object.assign(
      view,
      scale === 1 ? { scale, x: 0, y: 0 } : { scale, x: x - factor * (x - view.x), y: y - factor * (y - view.y) },
    );
    render();
  }

  svg.addEventListener("wheel", zoom, { passive: false });
  svg.addEventListener("pointermove", (event) => {
    if (event.buttons !== 1 || view.scale === 1) return;
    Object.assign(view, { x: view.x + event.movementX, y: view.y + event.movementY });
    render();
  });
}

/** @param {Drill} drill @param {(kind: string, name: string) => void} pick */
export function createDiagram(drill, pick) {
  const svg = find("#diagram", SVGSVGElement);
  const lineNames = find("#line-names", HTMLInputElement);
  const unitNames = find("#unit-names", HTMLInputElement);
  const view = { scale: 1, x: 0, y: 0 };
  /** @type {State | null} */
  let shown = null;
  let marked = "";

  const endsOf = (/** @type {Drill["lines"][0]} */ line) => [line.from, line.to].sort().join();
  const parallels = Map.groupBy(drill.lines, endsOf);
  const lines = drill.lines.map((line) => {
    const group = draw(svg, "g");
    group.addEventListener("click", () => pick("line", line.name));
    const beside = parallels.get(endsOf(line)) ?? [];
    return {
      group,
      parallel: beside.indexOf(line) - (beside.length - 1) / 2,
      reach: draw(group, "line", { class: "reach" }),
      wire: draw(group, "line", { class: "wire" }),
      arrow: draw(group, "polygon"),
      tip: draw(group, "title"),
    };
  });
  const labels = drill.lines.map(() => draw(draw(svg, "g", { "pointer-events": "none" }), "text"));
  const buses = drill.buses.map((bus) => {
    const group = draw(svg, "g");
    group.addEventListener("click", () => pick("bus", bus.name));
    draw(group, "circle", { r: 17 });
    draw(group, "rect", { x: -11, y: -2.5, width: 22, height: 5 });
    const name = draw(group, "text", { y: -6, class: "name" });
    return { group, name, figures: draw(group, "text", { y: 15 }), tip: draw(group, "title") };
  });

  /** A line that alone makes up an interface between two zones is shown as that interface. @param {State} state @param {number} i */
  function shownAs(state, i) {
    const line = state.lines[i];
    const path =
      line.loading === null ? state.interfaces.findIndex((each) => Math.abs(each.flow) === Math.abs(line.flow)) : -1;
    if (path < 0 || line.status !== "closed" || line.flow === 0) return { name: drill.lines[i].name, line };
    return { name: drill.interfaces[path], line: { ...state.interfaces[path], flow: line.flow } };
  }

  /** @param {State} state @param {number} i @param {Point[]} places @param {ReturnType<createRoom>} room @param {number} space */
  function drawLine(state, i, places, room, space) {
    const { name, line } = shownAs(state, i);
    const parts = lines[i];
    const from = places[drill.lines[i].from];
    const to = places[drill.lines[i].to];
    const length = Math.hypot(to.x - from.x, to.y - from.y) || 1;
    const side = (7 * parts.parallel * Math.sign(drill.lines[i].to - drill.lines[i].from)) / length;
    const x1 = from.x + side * (from.y - to.y);
    const y1 = from.y + side * (to.x - from.x);
    const ends = { x1, y1, x2: x1 + to.x - from.x, y2: y1 + to.y - from.y };
    const angle = (Math.atan2(to.y - from.y, to.x - from.x) * 180) / Math.PI + (line.flow < 0 ? 180 : 0);
    const isOut = line.status !== "closed";
    const tone = toneOfLine(line);

    // A label slides along its line to a free spot. One that finds none is left out, unless it shows trouble.
    const text = labelOfLine(name, line, lineNames.checked || name === marked, space > ROOM_FOR_ALL);
    const spots = [0.5, 0.4, 0.6, 0.3, 0.7].map((share) => ({
      x: x1 + share * (to.x - from.x),
      y: y1 + share * (to.y - from.y),
    }));
    const offsets = tone || name === marked ? [-11, 11, -25, 25, -39, 39] : [-11];
    const choices = offsets.flatMap((down) => spots.map((spot) => ({ spot, at: { x: spot.x, y: spot.y + down } })));
    const free = text ? choices.find(({ at }) => room.isFree(at, text)) : undefined;
    const { spot, at } = free ?? choices[0];
    if (free) room.take(at, text);
    set(parts.group, { class: `${tone} ${isOut ? "out" : ""} ${name === marked ? "marked" : ""}` });
    set(parts.reach, ends);
    set(parts.wire, { ...ends, "stroke-width": 1 + Math.min(line.loading ?? 30, 120) / 40 });
    const points = isOut || Math.abs(line.flow) < 0.5 ? "" : "-4,-4.5 5,0 -4,4.5";
    set(parts.arrow, { points, transform: `translate(${spot.x} ${spot.y}) rotate(${angle})` });
    const share = line.loading === null ? "" : `, ${whole(line.loading)}% of its limit`;
    write(parts.tip, `${name}: ${isOut ? line.status : `${whole(Math.abs(line.flow))} MW${share}`}`);
    write(set(labels[i], { x: at.x, y: at.y + 4 }), free || tone === "trouble" ? text : "");
    labels[i].parentElement?.setAttribute("class", tone);
  }

  /** What stands under a bus, and how urgent that is. @param {State} state @param {number} i @param {number} space */
  function describeBus(state, i, space) {
    const { load, shed, dark, island } = state.buses[i];
    const units = (local.get(i) ?? []).map((index) => ({ ...drill.resources[index], ...state.units[index] }));
    const tip = [`Bus ${drill.buses[i].name}: load ${whole(load)} MW`];
    tip.push(...units.map((unit) => `${unit.name}: ${whole(unit.output)} MW, ${unit.status}`));
    const isMarked = drill.buses[i].name === marked || units.some((unit) => unit.name === marked);
    const common = { i, tip: tip.join("\n"), marks: `${island > 0 ? "island" : ""} ${isMarked ? "marked" : ""}` };
    const lost = units.find((unit) => unit.status === "tripped");
    if (dark) return { ...common, tone: "trouble", text: "DARK" };
    if (shed > 0.5) return { ...common, tone: "trouble", text: `SHED ${whole(shed)}` };
    if (island > 0 && state.buses.findIndex((bus) => bus.island === island) === i)
      return { ...common, tone: "warning", text: `◆${island + 1}: ${state.islands[island].frequencyHz.toFixed(2)} Hz` };
    if (lost) return { ...common, tone: "trouble", text: `✕ ${lost.name}` };

    const largest = units.toSorted((a, b) => b.max - a.max).slice(0, units[0]?.name.length > 5 ? 1 : MOST_UNITS_NAMED);
    const more = units.length > largest.length ? ` +${units.length - largest.length}` : "";
    if (unitNames.checked) return { ...common, tone: "bus", text: largest.map((unit) => unit.name).join(" ") + more };
    const made = units.reduce((sum, unit) => sum + unit.output, 0);
    const output = Math.abs(made) >= 0.5 && space > ROOM_FOR_OUTPUT ? `●${whole(made)}` : "";
    const served = load >= 0.5 && space > ROOM_FOR_ALL ? `▾${whole(load)}` : "";
    return { ...common, tone: "bus", text: `${output} ${served}`.trim() };
  }

  const local = Map.groupBy(drill.resources.keys(), (index) => drill.resources[index].bus);

  function render() {
    const state = shown;
    if (!state) return;
    const { width, height } = svg.getBoundingClientRect();
    const margin = drill.buses.length < 10 ? 110 : 48;
    const places = drill.buses.map((bus) => ({
      x: view.x + view.scale * (margin + bus.x * (width - 2 * margin)),
      y: view.y + view.scale * (24 + bus.y * (height - 48)),
    }));
    const space = view.scale * Math.sqrt((width * height) / places.length);
    const room = createRoom(width);
    const described = drill.buses.map((_, i) => describeBus(state, i, space));

    /** Trouble is written whatever lies under it, and all else only where there is room. @param {typeof described[0]} bus */
    function writeFigures({ i, text, tone }) {
      const under = { x: places[i].x, y: places[i].y + 11 };
      const isShown = text !== "" && (tone !== "bus" || room.isFree(under, text));
      if (isShown) room.take(under, text);
      write(buses[i].figures, isShown ? text : "");
    }

    described.filter(({ tone }) => tone !== "bus").forEach(writeFigures);
    for (const { i, tone, marks, tip } of described) {
      const name = drill.buses[i].name.slice(0, 12);
      const above = { x: places[i].x, y: places[i].y - 10 };
      const isNamed = room.isFree(above, name);
      if (isNamed) room.take(above, name);
      write(buses[i].name, isNamed ? name : "");
      set(buses[i].group, { transform: `translate(${places[i].x} ${places[i].y})`, class: `${tone} ${marks}` });
      write(buses[i].tip, tip);
    }
    described.filter(({ tone }) => tone === "bus").forEach(writeFigures);
    for (const place of places) room.take(place, "--", 2);

    const urgency = (/** @type {number} */ i) => (state.lines[i].status === "closed" ? (state.lines[i].loading ?? 0) : 1e9);
    for (const i of [...drill.lines.keys()].sort((a, b) => urgency(b) - urgency(a))) drawLine(state, i, places, room, space);
  }

  listenForZoom(svg, view, render);
  lineNames.onchange = render;
  unitNames.onchange = render;
  new ResizeObserver(render).observe(svg);
  return {
    /** @param {State} state */
    show(state) {
      shown = state;
      render();
    },
    /** @param {string} name A unit, a line or a bus. */
    mark(name) {
      marked = name;
      render();
    },
  };
}
