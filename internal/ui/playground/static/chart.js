// Derivation lengths before and after a transformation, as bars on one scale.
import { element, section } from "./dom.js";
import { code } from "./highlight.js";

const sides = { before: "original", after: "residual" };
const verdicts = { same: "same answers", different: "different answers", undecided: "same answers until stopped" };

export function lengthChart(comparisons) {
  const longest = Math.max(1, ...comparisons.flatMap(({ answers }) => answers.flatMap((a) => [a.before ?? 0, a.after ?? 0])));
  const legend = Object.entries(sides).map(([side, name]) => element(`span.legend.${side}`, {}, name));
  return section("Derivation lengths", legend, element("div.chart.framed", {}, comparisons.map((c) => drawGoal(c, longest))));
}

function drawGoal({ goal, verdict, before, after, answers, stopped }, longest) {
  const heading = element(
    "p",
    {},
    code(goal),
    element(`small.${verdict}`, {}, verdict === "same" && !answers.length ? "no answer in either" : verdicts[verdict]),
    element("small", {}, `whole search: ${before.toLocaleString("en")} → ${after.toLocaleString("en")} steps`),
  );
  const pair = (answer) =>
    element("div.pair", {}, element("code", {}, answer.text), element("div", {}, Object.keys(sides).map((side) => bar(side, answer[side], longest))));
  return element("div.goal", {}, heading, answers.map(pair), stopped && element("small", {}, stopped));
}

function bar(side, steps, longest) {
  const label = String(steps ?? "none");
  const length = element(`div.length.${side}`, { role: "img", ariaLabel: `steps in the ${sides[side]}: ${label}` }, element("i"), label);
  length.style.setProperty("--share", (steps ?? 0) / longest);
  return length;
}
