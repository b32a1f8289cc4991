// What tuning found: the values, and a plot of each test's computed degree against its expected one.
import { element, fill, section } from "./dom.js";
import { code } from "./highlight.js";

// The plot is a square of this side, with room for labels to its left and below.
const side = 240;
const margin = { near: 44, far: 10 };

export function fitView({ values, points }) {
  const kinds = points.some((point) => point.held_out) ? { after: "tuned on", before: "held out" } : {};
  const legend = Object.entries(kinds).map(([colour, name]) => element(`span.legend.${colour}`, {}, name));
  return section("Fit", legend, element("div.fit", {}, points.length > 0 && plot(points), values.length > 0 && valueTable(values)));
}

function valueTable(values) {
  const header = element("tr", {}, ["Symbol", "Value"].map((title) => element("th", { scope: "col" }, title)));
  const row = ({ symbol, value, undetermined }) =>
    element("tr", {}, element("td", {}, code(symbol)), element("td", {}, code(value), undetermined && element("small", {}, " not determined")));
  return element("div.framed", {}, element("table.answers", {}, element("thead", {}, header), element("tbody", {}, values.map(row))));
}

// shape is element for SVG, whose properties are attributes.
function shape(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return fill(made, children);
}

// Both axes have one scale, so a test that is met lies on the diagonal.
function plot(points) {
  const numbers = points.flatMap(({ x, y }) => [x, y]);
  const [low, high] = [Math.floor(Math.min(0, ...numbers)), Math.ceil(Math.max(1, ...numbers))];
  const across = (value) => (side * (value - low)) / (high - low);
  const up = (value) => side - across(value);
  const tick = (value) => [
    shape("text", { x: across(value), y: side + 16, "text-anchor": "middle" }, String(value)),
    shape("text", { x: -6, y: up(value) + 4, "text-anchor": "end" }, String(value)),
  ];
  const dot = ({ goal, expected, got, x, y, held_out }) =>
    shape("circle", { class: held_out ? "before" : "after", cx: across(x), cy: up(y), r: 3.5 }, shape("title", {}, `${goal}: expected ${expected}, computed ${got}`));
  const whole = side + margin.near + margin.far;
  return shape(
    "svg",
    { class: "plot", viewBox: `${-margin.near} ${-margin.far} ${whole} ${whole}`, role: "img", "aria-label": "Computed against expected degrees" },
    shape("rect", { width: side, height: side }),
    shape("line", { x1: 0, y1: side, x2: side, y2: 0 }),
    [low, (low + high) / 2, high].map(tick),
    shape("text", { x: side / 2, y: side + 34, "text-anchor": "middle" }, "expected"),
    shape("text", { transform: `translate(-32 ${side / 2}) rotate(-90)`, "text-anchor": "middle" }, "computed"),
    points.map(dot),
  );
}
