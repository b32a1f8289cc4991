// The original and the residual side by side.
import { button, element, plural } from "./dom.js";
import { highlight } from "./highlight.js";

// Unchanged lines further than this from a change are folded away.
const context = 3;
// So is whatever follows this many rows.
const maxRows = 1000;

// lines is a list of {mark, text}, where mark is "-", "+" or " ".
export function diffTable(lines) {
  const header = element("tr", {}, ["Original", "Residual"].map((title) => element("th", { scope: "col" }, title)));
  const body = element("tbody", {}, drawRows(pairUp(lines), true));
  return element("div.framed", {}, element("table.diff", {}, element("thead", {}, header), body));
}

// pairUp sets each run of removed lines beside the added ones that go with it.
function pairUp(lines) {
  const rows = [];
  const next = { "-": 0, "+": 0 };
  for (const { mark, text } of lines) {
    if (mark === " ") {
      next["-"] = next["+"] = rows.push({ "-": text, "+": text });
    } else {
      (rows[next[mark]++] ??= { changed: true })[mark] = text;
    }
  }
  return rows;
}

function drawRows(rows, folding) {
  const near = (i) => rows.slice(Math.max(i - context, 0), i + context + 1).some((row) => row.changed);
  const drawn = [];
  for (let start = 0, end; start < rows.length; start = end) {
    if (drawn.length >= maxRows) return [...drawn, fold(rows.slice(start), "more")];
    for (end = start; folding && end < rows.length && !near(end); ) end++;
    if (end - start > context) drawn.push(fold(rows.slice(start, end), "unchanged"));
    else drawn.push(drawRow(rows[(end = start + 1) - 1]));
  }
  return drawn;
}

function drawRow(row) {
  const cell = (text, change) =>
    text === undefined ? element("td.absent") : element(row.changed ? `td.${change}` : "td", {}, highlight(text || " "));
  return element("tr", {}, cell(row["-"], "removed"), cell(row["+"], "added"));
}

function fold(rows, adjective) {
  const open = () => row.replaceWith(...drawRows(rows, false));
  const row = element("tr", {}, element("td.fold", { colSpan: 2 }, button(`Show ${plural(rows.length, `${adjective} line`)}`, open)));
  return row;
}
