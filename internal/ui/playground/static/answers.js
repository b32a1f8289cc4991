// The table of answers.
import { element } from "./dom.js";
import { code } from "./highlight.js";

export function answerTable(answers) {
  const has = (field) => answers.some((answer) => answer[field] !== undefined);
  const columns = [
    { title: "Degree", style: "degree", cell: (a) => [gauge(a.level), code(a.degree)] },
    has("value") && { title: "Value", style: "value", cell: (a) => code(a.value) },
    { title: "Bindings", style: "bindings", cell: (a) => code(a.bindings) },
    has("steps") && { title: "Steps", style: "count", cell: (a) => String(a.steps) },
  ].filter(Boolean);
  const header = columns.map(({ title, style }) => element(`th.${style}`, { scope: "col" }, title));
  const row = (answer) => element("tr", {}, columns.map(({ style, cell }) => element(`td.${style}`, {}, cell(answer))));
  const table = element("table.answers", {}, element("thead", {}, element("tr", {}, header)), element("tbody", {}, answers.map(row)));
  return element("div.framed", {}, table);
}

export function gauge(level) {
  if (level === undefined) return undefined;
  const bar = element("span.gauge");
  bar.style.setProperty("--share", `${100 * level}%`);
  return bar;
}
