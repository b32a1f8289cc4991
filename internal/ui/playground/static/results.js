// Shows whichever parts a job's result has.
import { answerTable } from "./answers.js";
import { lengthChart } from "./chart.js";
import { diffTable } from "./diff.js";
import { button, download, element, notice, section } from "./dom.js";
import { fitView } from "./fit.js";
import { highlight } from "./highlight.js";
import { ruleList } from "./rules.js";
import { scoreTable } from "./scores.js";
import { pictureViewer } from "./viewer.js";

// actions has describe(problem), unfold(rules) and edit(program).
export function resultViews(job, result, actions) {
  const { problems = [], notes = [], stopped, answers, scores, fit, reductant, comparisons, residual, picture } = result;
  const choosing = job.command === "unfold" && (result.rules || job.rules.length > 0);
  return [
    problems.length > 0 && element("div", {}, problems.map(actions.describe)),
    stopped && element("p.notice.warning", {}, stopped),
    choosing && ruleList(result, job.rules, actions.unfold),
    notes.map(notice),
    answers && answerTable(answers),
    scores && scoreTable(scores),
    fit && fitView(fit),
    reductant && section("Reductant", [], element("pre.framed", {}, highlight(reductant))),
    residual !== undefined && residualView(job, result, actions),
    comparisons && lengthChart(comparisons),
    picture && pictureViewer(picture),
  ];
}

// A specialized program shares few rules with its original, so it is shown without a diff.
function residualView({ command, dialect }, { residual, diff = [], go }, actions) {
  const controls = [
    button("Edit the residual", () => actions.edit(residual), { id: "edit-residual" }),
    button("Save", () => download(`residual.${["bpl", "pl"].includes(dialect) ? dialect : "fpl"}`, "text/plain", residual)),
  ];
  if (command === "tune") return section("Tuned program", controls, element("pre.framed.residual", {}, highlight(residual)));
  if (command !== "specialize") return section("Programs", controls, diffTable(diff));
  const program = section("Residual program", controls, element("pre.framed.residual", {}, highlight(residual)));
  return element("div.side-by-side", {}, program, go && goView(go));
}

function goView(source) {
  const save = button("Save", () => download("residual.go", "text/plain", source));
  return section("Go", [save], element("pre.framed.go", { tabIndex: 0 }, source));
}
