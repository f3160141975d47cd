"use strict";
// Users' text reaches the page through textContent alone.
const data = JSON.parse(document.getElementById("points-data").textContent);
const [tip, ring, showAll] = ["tip", "ring", "show-all"].map((id) => document.getElementById(id));
const REACH = 12; // pixels within which a point answers the pointer
const FOLDED = 35; // sources that a long legend shows until it is opened
let hidden = new Set(); // the numbers of the sources that are hidden, in every figure

function svgElement(name, attributes) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  return element;
}

// All the points that share a marker are one path, so 50,000 points are a few nodes.
function drawPoints(plot) {
  if (plot.drawn) return;
  plot.drawn = true;
  for (const series of plot.series) {
    const outline = data.markers[series.marker].path;
    const cells = new Map(); // of the points within one point's distance, one is drawn
    series.x.forEach((x, i) => {
      const [across, down] = [x / data.steps, series.y[i] / data.steps];
      cells.set(Math.round(across) * 4096 + Math.round(down), `M${across},${down}${outline}`);
    });
    series.path.setAttribute("d", [...cells.values()].join(""));
  }
}

function setHidden(sources) {
  hidden = new Set(sources);
  for (const plot of plots) {
    plot.element.classList.remove("spotlight");
    for (const { path, source } of plot.series) path.style.display = hidden.has(source) ? "none" : "";
    for (const [source, button] of plot.buttons) button.setAttribute("aria-pressed", !hidden.has(source));
  }
  showAll.hidden = !hidden.size;
  showAll.textContent = `Show all sources (${hidden.size} hidden)`;
}

function toggle(source) {
  setHidden(hidden.has(source) ? [...hidden].filter((other) => other !== source) : [...hidden, source]);
}

function isolate(source) {
  const others = [...data.sources.keys()].filter((other) => other !== source);
  const alone = !hidden.has(source) && hidden.size === others.length;
  setHidden(alone ? [] : others);
}

function legendButton(plot, source) {
  const { name, path, style } = data.sources[source];
  const sample = svgElement("svg", { viewBox: "-4 -4 8 8" });
  sample.append(svgElement("path", { d: `M0,0${path}`, ...style }));
  const button = document.createElement("button");
  button.type = "button";
  button.title = "Click to hide; double-click or Shift-click to see it alone";
  button.append(sample, name);
  button.onclick = (event) => (event.shiftKey ? isolate(source) : toggle(source));
  button.ondblclick = () => isolate(source);
  button.onmouseenter = () => {
    for (const series of plot.series) series.path.classList.toggle("lit", series.source === source);
    plot.element.classList.toggle("spotlight", !hidden.has(source));
  };
  button.onmouseleave = () => plot.element.classList.remove("spotlight");
  return button;
}

function fillLegend(legend, buttons) {
  legend.append(...buttons);
  if (buttons.length <= FOLDED + 10) return;
  const more = Object.assign(document.createElement("button"), { type: "button", className: "more" });
  more.textContent = `and ${buttons.length - FOLDED} more…`;
  more.onclick = () => more.remove(); // the style hides what follows it
  buttons[FOLDED].before(more);
}

function describe(source, row) {
  const number = (key) => data.rows[key][row];
  const word = (key) => data.words[key][data.rows[key][row]];
  const amount = (label, key, unit) =>
    number(key) === null ? "" : `${label} ${number(key)} ${unit === "1" ? "" : unit}`.trim();
  const listed = (parts) => parts.filter(Boolean).join(", ");
  const state = Object.entries({ T: "T =", p: "p =", rho: "ρ =" });
  const quantity = data.quantities[word("compared_in")];
  return [
    data.sources[source].name,
    listed([...state.map(([key, label]) => amount(label, key, data.quantities[key].unit)), word("phase")]),
    quantity && listed([amount(quantity.label, "measured", quantity.unit), amount("model", "calculated", quantity.unit)]),
    listed([
      quantity && amount("deviation", "deviation", quantity.deviation),
      amount("weight", "weight", ""),
      word("kind") !== "measured" && word("kind"),
      word("status") !== "ok" && word("status"),
    ]),
    listed([word("file"), number("line") && `line ${number("line")}`]),
  ].filter(Boolean);
}

function hover(plot, event) {
  const box = plot.svg.getBoundingClientRect();
  const scale = box.width / (plot.svg.viewBox.baseVal.width * data.steps);
  const [x, y] = [(event.clientX - box.left) / scale, (event.clientY - box.top) / scale];
  let [least, nearest] = [(REACH / scale) ** 2, null];
  for (const series of plot.series) {
    if (hidden.has(series.source)) continue;
    for (let i = 0; i < series.x.length; i++) {
      const distance = (series.x[i] - x) ** 2 + (series.y[i] - y) ** 2;
      if (distance <= least) [least, nearest] = [distance, [series, i]];
    }
  }
  tip.hidden = ring.hidden = !nearest;
  if (!nearest) return;
  const [series, i] = nearest;
  const lines = describe(series.source, series.rows[i]);
  tip.replaceChildren(...lines.map((textContent) => Object.assign(document.createElement("div"), { textContent })));
  const [left, top] = [box.left + series.x[i] * scale, box.top + series.y[i] * scale];
  place(ring, left, top);
  place(tip, 0, 0); // where its size is not squeezed
  const beside = (at, size, room) => (at + size + 30 < room ? at + 14 : Math.max(0, at - size - 14));
  place(tip, beside(left, tip.offsetWidth, innerWidth), beside(top, tip.offsetHeight, innerHeight));
}

function place(element, left, top) {
  Object.assign(element.style, { left: `${left}px`, top: `${top}px` });
}

function hideTip() {
  tip.hidden = ring.hidden = true;
}

function makePlot(element, index) {
  const plot = { element, svg: element.querySelector("svg"), series: data.figures[index] };
  const layers = element.querySelectorAll(".points");
  for (const series of plot.series) {
    const { source, style } = data.markers[series.marker];
    Object.assign(series, { source, path: svgElement("path", style) });
    layers[series.layer].append(series.path);
  }
  const sources = [...new Set(plot.series.map((series) => series.source))].sort((a, b) => a - b);
  plot.buttons = new Map(sources.map((source) => [source, legendButton(plot, source)]));
  fillLegend(element.querySelector(".legend"), [...plot.buttons.values()]);
  plot.svg.onpointermove = plot.svg.onclick = (event) => hover(plot, event);
  plot.svg.onmouseleave = hideTip;
  return plot;
}

// Empty cells go last, whichever way a column is sorted.
function sortTable(heading) {
  const body = heading.closest("table").tBodies[0];
  const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  const collator = new Intl.Collator(undefined, { numeric: true });
  const value = (text) => parseFloat(text.replace("inf", "Infinity"));
  const order = heading.classList.contains("number") ? (a, b) => value(a) - value(b) : collator.compare;
  const rows = [...body.rows].map((row) => [row.cells[heading.cellIndex].textContent, row]);
  rows.sort(([a], [b]) => (a && b ? sign * order(a, b) : !a - !b));
  body.replaceChildren(...rows.map(([, row]) => row));
  for (const other of heading.parentNode.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
}

const plots = [...document.querySelectorAll(".plot")].map(makePlot);
setHidden([]);
showAll.onclick = () => setHidden([]);
for (const heading of document.querySelectorAll("th")) {
  heading.onclick = () => sortTable(heading);
  heading.onkeydown = (event) => event.key === "Enter" && sortTable(heading);
}
addEventListener("scroll", hideTip);
addEventListener("beforeprint", () => {
  plots.forEach(drawPoints);
  for (const details of document.querySelectorAll("details")) details.open = true;
});
// One figure at a time, so that the page answers from the start.
for (const plot of plots) setTimeout(drawPoints, 0, plot);
