// The one-line diagram. It is drawn in pixels, so labels keep their size as it is zoomed, and more of them appear.
import { draw, find, set, toneOfLoading, whole, write } from "./dom.mjs";

/** @import {Drill, State} from "./api.mjs" */

/** @param {Drill} drill @param {(kind: string, name: string) => void} pick @returns {(state: State) => void} */
export function createDiagram(drill, pick) {
  const svg = find("#diagram", SVGSVGElement),
    view = { scale: 1, x: 0, y: 0 };
  /** @type {State | null} */
  let shown = null;

  const lines = drill.lines.map((line, index) => {
    const group = draw(svg, "g"),
      same = (/** @type {typeof line} */ other) =>
        [other.from, other.to].sort().join() === [line.from, line.to].sort().join();
    group.addEventListener("click", () => pick("line", line.name));
    const parallel =
      drill.lines.length > 3000
        ? 0
        : drill.lines.slice(0, index).filter(same).length - (drill.lines.filter(same).length - 1) / 2;
    return {
      group,
      parallel,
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
    draw(group, "rect", { x: -11, y: -2.5, width: 22, height: 5 });
    draw(group, "text", { y: -6, class: "name" }, bus.name.slice(0, 12));
    return { group, figures: draw(group, "text", { y: 15 }), tip: draw(group, "title") };
  });

  function render() {
    if (!shown) return;
    const state = shown,
      { width, height } = svg.getBoundingClientRect();
    const places = drill.buses.map((bus) => ({
      x: view.x + view.scale * (44 + bus.x * (width - 88)),
      y: view.y + view.scale * (24 + bus.y * (height - 48)),
    }));
    const room = view.scale * Math.sqrt((width * height) / places.length);

    // A label slides along its line to a free spot. One that finds none is left out, unless it shows trouble.
    const taken = places.map(({ x, y }) => ({ x, y: y + 2, across: room > 95 ? 36 : 20, down: 19 }));
    const isFree = (/** @type {number} */ x, /** @type {number} */ y, /** @type {number} */ across) =>
      taken.every((box) => Math.abs(box.x - x) > box.across + across || Math.abs(box.y - y) > box.down + 11);
    const urgency = (/** @type {number} */ i) =>
      state.lines[i].status === "closed" ? (state.lines[i].loading ?? 0) : Infinity;

    [...drill.lines.entries()]
      .sort(([a], [b]) => urgency(b) - urgency(a) || a - b)
      .forEach(([i, line]) => {
        const { status, flow, loading } = state.lines[i],
          parts = lines[i],
          from = places[line.from],
          to = places[line.to];
        const length = Math.hypot(to.x - from.x, to.y - from.y) || 1,
          side = (7 * parts.parallel * (line.from < line.to ? 1 : -1)) / length;
        const dx = side * (from.y - to.y),
          dy = side * (to.x - from.x);
        const out = status !== "closed",
          tone = status === "tripped" ? "trouble" : out ? "warning" : toneOfLoading(loading);
        const ends = { x1: from.x + dx, y1: from.y + dy, x2: to.x + dx, y2: to.y + dy },
          angle = (Math.atan2(to.y - from.y, to.x - from.x) * 180) / Math.PI;
        const amount = loading === null ? whole(Math.abs(flow)) : `${whole(loading)}%`;
        const text = out
          ? `✕ ${line.name}`
          : tone
            ? `${tone === "trouble" ? "▲ " : ""}${line.name} ${amount}`
            : room > 95
              ? amount
              : "";
        const spots = [0.5, 0.4, 0.6, 0.3, 0.7].map((share) => ({
          x: ends.x1 + share * (to.x - from.x),
          y: ends.y1 + share * (to.y - from.y),
        }));
        const across = 3 + 3.8 * text.length,
          free = text ? spots.find((spot) => isFree(spot.x, spot.y - 6, across)) : undefined,
          { x, y } = free ?? spots[0];
        if (free) taken.push({ x, y: y - 6, across, down: 11 });
        set(parts.group, { class: out ? `${tone} out` : tone });
        set(parts.reach, ends);
        set(parts.wire, { ...ends, "stroke-width": 1 + Math.min(loading ?? 30, 120) / 40 });
        set(parts.arrow, {
          points: out || Math.abs(flow) < 0.5 ? "" : "-4,-4.5 5,0 -4,4.5",
          transform: `translate(${x} ${y}) rotate(${flow < 0 ? angle + 180 : angle})`,
        });
        write(
          parts.tip,
          `${line.name}: ${out ? status : `${whole(Math.abs(flow))} MW${loading === null ? "" : `, ${whole(loading)}% of its limit`}`}`,
        );
        write(set(labels[i], { x, y: y - (out ? -4 : 7) }), free || tone ? text : "");
        labels[i].parentElement?.setAttribute("class", tone);
      });

    const local = Map.groupBy(
      drill.resources.map((resource, i) => ({ ...resource, ...state.units[i] })),
      (resource) => resource.bus,
    );
    drill.buses.forEach((bus, i) => {
      const { load, shed, dark } = state.buses[i],
        units = local.get(i) ?? [],
        made = units.reduce((sum, unit) => sum + unit.output, 0);
      const lost = units.filter((unit) => unit.status === "tripped"),
        trouble = dark ? "DARK" : shed > 0.5 ? `SHED ${whole(shed)}` : lost.length ? `✕ ${lost[0].name}` : "";
      const usual = [Math.abs(made) >= 0.5 ? `●${whole(made)}` : "", load >= 0.5 && room > 95 ? `▾${whole(load)}` : ""]
        .join(" ")
        .trim();
      set(buses[i].group, { transform: `translate(${places[i].x} ${places[i].y})`, class: trouble ? "trouble" : "bus" });
      write(buses[i].figures, trouble || (room > 60 ? usual : ""));
      write(
        buses[i].tip,
        [
          `Bus ${bus.name}: load ${whole(load)} MW`,
          ...units.map((unit) => `${unit.name}: ${whole(unit.output)} MW, ${unit.status}`),
        ].join("\n"),
      );
    });
  }

  svg.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const box = svg.getBoundingClientRect(),
        x = event.clientX - box.left,
        y = event.clientY - box.top;
      const scale = Math.min(40, Math.max(1, view.scale * (event.deltaY < 0 ? 1.25 : 0.8))),
        factor = scale / view.scale;
      Object.assign(
        view,
        scale === 1 ? { scale, x: 0, y: 0 } : { scale, x: x - factor * (x - view.x), y: y - factor * (y - view.y) },
      );
      render();
    },
    { passive: false },
  );
  svg.addEventListener("pointermove", (event) => {
    if (event.buttons !== 1 || view.scale === 1) return;
    Object.assign(view, { x: view.x + event.movementX, y: view.y + event.movementY });
    render();
  });
  new ResizeObserver(render).observe(svg);
  return (state) => {
    shown = state;
    render();
  };
}
