// An editor is a plain text area, so undo, selection and Tab work as everywhere
// else, over a copy of its text that has colours, line numbers and problems.
import { element } from "./dom.js";
import { indentOnEnter } from "./indent.js";
import { paint, tokenLines } from "./highlight.js";

export class Editor {
  #area;
  #copy = element("pre", { ariaHidden: "true" });
  #problems = [];
  // What each line of the copy shows, so that typing redraws only what changed.
  #shown = [];

  constructor(area) {
    this.#area = Object.assign(area, { spellcheck: false, wrap: "off", autocapitalize: "off" });
    area.parentElement.append(element("div.sheet", {}, this.#copy, area));
    area.addEventListener("input", () => this.mark([]));
    area.addEventListener("scroll", () => area.scrollTo(0, 0));
    indentOnEnter(area);
  }

  // replace changes the whole text, as one step that the user can undo.
  replace(text) {
    const caret = this.#area.selectionStart;
    this.#area.focus({ preventScroll: true });
    this.#area.select();
    document.execCommand("insertText", false, text);
    this.#area.setSelectionRange(caret, caret);
  }

  // mark redraws the text with these problems, each {severity, line, column}.
  mark(problems) {
    this.#problems = problems;
    const lines = tokenLines(this.#area.value).map((tokens, i) => ({ tokens, problem: this.#problemAt(i + 1) }));
    const keys = lines.map((line) => JSON.stringify(line));
    const old = [...this.#copy.children];
    const shared = Math.min(keys.length, old.length);
    let head = 0;
    let tail = 0;
    while (head < shared && keys[head] === this.#shown[head]) head++;
    while (head + tail < shared && keys.at(-1 - tail) === this.#shown.at(-1 - tail)) tail++;
    for (const line of old.slice(head, old.length - tail)) line.remove();
    for (const line of lines.slice(head, lines.length - tail)) {
      this.#copy.insertBefore(drawLine(line), old[old.length - tail] ?? null);
    }
    this.#shown = keys;
  }

  // goTo puts the caret at a line and a column, both from 1.
  goTo({ line, column }) {
    const lines = this.#area.value.split("\n").slice(0, line);
    lines.push([...lines.pop()].slice(0, column - 1).join(""));
    const offset = lines.join("\n").length;
    this.#area.focus({ preventScroll: true });
    this.#area.setSelectionRange(offset, offset);
    this.#copy.children[line - 1]?.scrollIntoView({ block: "center" });
  }

  #problemAt(line) {
    const here = this.#problems.filter((problem) => problem.line === line);
    return here.find((problem) => problem.severity === "error") ?? here[0];
  }
}

function drawLine({ tokens, problem }) {
  if (!problem) return element("div.line", {}, tokens.map(paint));
  let end = 1;
  const culprit = tokens.find(({ text }) => (end += [...text].length) > problem.column) ?? tokens.at(-1);
  const painted = tokens.map((token) => (token === culprit ? element("span.culprit", {}, paint(token)) : paint(token)));
  return element(`div.line.${problem.severity}`, { title: problem.message }, painted);
}
