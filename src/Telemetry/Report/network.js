// The one-line diagram of a report, with the LMPs and the loadings at a time that the reader chooses.
"use strict";

/** @param {number} loading */
function colourOfLoading(loading) {
  if (loading > 100) return RED;
  return loading >= 99 ? "#c77700" : "#a3acb9";
}

/** @param {Network} network @param {number} number Of the frame. @param {HTMLElement} box @returns {EChartOption} */
function networkOption(network, number, box) {
  const { prices, loadings } = network.frames[number];
  const lowest = Math.floor(Math.min(...prices));
  const highest = Math.ceil(Math.max(...prices));

  // One price everywhere is shown against 0.
  const low = highest - lowest > 1 ? lowest : Math.min(0, lowest);
  const high = Math.max(low + 1, highest);
  const isRoomy = network.buses.length <= 40;
  const dollars = (/** @type {number} */ price) => `$${format(price)}`;
  const nodes = network.buses.map((bus, i) => ({
    id: String(i),
    x: bus.x * (box.clientWidth - 200),
    y: bus.y * (box.clientHeight - 100),
    value: prices[i],
    label: { show: isRoomy, formatter: () => `${bus.name}: ${dollars(Math.round(prices[i]))}` },
  }));
  const links = network.lines.map((line, i) => ({
    source: String(line.from),
    target: String(line.to),
    lineStyle: { color: colourOfLoading(loadings[i]), width: 1 + Math.min(loadings[i], 120) / 25, opacity: 1 },
    label: { show: loadings[i] >= 90 || network.lines.length <= 10, formatter: () => `${line.name} ${loadings[i]}%` },
  }));

  /** @param {import("echarts").TooltipComponentFormatterCallbackParams} pointed */
  function tip(pointed) {
    const { dataType, dataIndex: i } = [pointed].flat()[0];
    if (dataType === "edge") return tipOf([`${network.lines[i].name}: ${loadings[i]}% of its limit`]);
    return tipOf([`Bus ${network.buses[i].name}: ${dollars(prices[i])}/MWh`]);
  }

  return {
    animation: false,
    tooltip: { formatter: tip, className: "tip", confine: true },
    visualMap: {
      min: low,
      max: high,
      text: [`${dollars(high)}/MWh`, dollars(low)],
      inRange: { color: ["#4f86c2", "#f2d98a", RED] },
      orient: "horizontal",
      left: 0,
      bottom: 0,
    },
    series: {
      type: "graph",
      nodes,
      links,
      left: 100,
      right: 100,
      top: 35,
      bottom: 65,
      roam: "move",
      symbolSize: isRoomy ? 16 : Math.max(4, 100 / Math.sqrt(nodes.length)),
      label: { position: "top", color: "#1b2330", textBorderColor: "#fff", textBorderWidth: 3 },
      edgeLabel: { fontWeight: 600, color: "#1b2330", textBorderColor: "#fff", textBorderWidth: 3 },
    },
  };
}

/** @param {Network} network @param {HTMLElement} section @returns {() => void} Draws it again. */
function addNetwork(network, section) {
  const control = section.appendChild(document.createElement("label"));
  const slider = control.appendChild(document.createElement("input"));
  const time = control.appendChild(document.createElement("output"));
  Object.assign(slider, {
    type: "range",
    min: 0,
    max: network.frames.length - 1,
    value: network.opening,
    ariaLabel: "Time",
  });
  const box = section.appendChild(document.createElement("div"));
  Object.assign(box, { className: "plot", role: "img", ariaLabel: network.title });
  box.style.height = network.buses.length <= 5 ? "300px" : "520px";
  const plot = echarts.init(box, null, { renderer: "svg" });

  function draw() {
    time.textContent = clockAt(network.frames[slider.valueAsNumber].minute);
    plot.resize();
    plot.setOption(networkOption(network, slider.valueAsNumber, box), true);
  }

  slider.addEventListener("input", draw);
  return draw;
}
