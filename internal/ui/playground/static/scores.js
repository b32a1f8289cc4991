// A table of cases with their degrees.
import { gauge } from "./answers.js";
import { button, download, element, section } from "./dom.js";
import { code } from "./highlight.js";

export function scoreTable({ headings, rows, csv }) {
  const header = element("tr", {}, ["Degree", ...headings].map((title) => element("th", { scope: "col" }, title)));
  const outcome = ({ degree, level, error }) => (error ? element("td.failed", {}, error) : element("td", {}, gauge(level), code(degree)));
  const draw = (row) => element("tr", {}, outcome(row), row.cells.map((cell) => element("td", {}, cell)));
  const table = element("table.answers.scores", {}, element("thead", {}, header), element("tbody", {}, rows.map(draw)));
  // The byte-order mark tells a spreadsheet that the file is UTF-8.
  const save = button("Download CSV", () => download("scores.csv", "text/csv", `\ufeff${csv}`), { id: "download-scores" });
  return section("Scores", [save], element("div.framed", {}, table));
}
