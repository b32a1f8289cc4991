// The left pane: three editors, and the problems that loading finds in them.
import { Channel } from "./api.js";
import { byId, element, fill, plural, toast } from "./dom.js";
import { Editor } from "./editor.js";
import { readFields, writeFields } from "./fields.js";
import { Tabs } from "./tabs.js";

const names = ["program", "lattice", "similarity"];
const fields = [...names, "dialect"];

export class Sources {
  #editors = new Map(names.map((name) => [name, new Editor(byId(name))]));
  #tabs = new Tabs(byId("source-tabs"), (name) => this.#show(name));
  #channel = new Channel();

  constructor() {
    byId("sources").addEventListener("input", () => {
      this.#channel.stop();
      this.#markFilled();
    });
  }

  get state() {
    return readFields(fields);
  }

  set state(state) {
    writeFields(fields, state);
    this.#show("program");
    this.#mark([]);
    this.#markFilled();
    byId("program-editor").scrollTo(0, 0);
  }

  // check loads the sources on the server and shows what is wrong with them.
  async check() {
    const result = await this.#channel.send({ ...this.state, command: "load" });
    if (!result) return;
    const problems = result.problems ?? [];
    const verdict = result.stopped ?? `${plural(result.rule_count ?? 0, "rule")}, no problems`;
    this.#mark(problems);
    fill(byId("problems"), problems.length ? problems.map((p) => this.describe(p)) : [element("p", {}, verdict)]);
  }

  // format lays out the editor that is in sight.
  async format() {
    const source = this.#tabs.value;
    const text = byId(source).value;
    const result = await new Channel().send({ ...this.state, command: "format", source });
    if (byId(source).value !== text) return;
    if (result.formatted === undefined) toast(`Not formatted: ${result.stopped ?? result.problems[0].message}`);
    else if (result.formatted === text) toast("It is formatted already.");
    else this.#editors.get(source).replace(result.formatted);
  }

  // describe shows a problem. If it is in an editor, choosing it goes there.
  describe(problem) {
    const { severity, source, line, column, message } = problem;
    const editor = this.#editors.get(source);
    const place = editor || line > 1 ? `${source} ${line}:${column}` : source && `${source}, column ${column}`;
    const content = [element("b", {}, place ? `${severity} in ${place}` : severity), " ", message];
    if (!editor) return element(`p.problem.${severity}`, {}, content);
    const onclick = () => {
      this.#show(source);
      editor.goTo(problem);
    };
    return element(`button.problem.${severity}`, { type: "button", onclick }, content);
  }

  #mark(problems) {
    for (const [name, editor] of this.#editors) editor.mark(problems.filter(({ source }) => source === name));
  }

  // A dot on a tab says that there is text behind it.
  #markFilled() {
    for (const name of names.slice(1)) this.#tabs.tab(name).classList.toggle("filled", byId(name).value.trim() !== "");
  }

  #show(chosen) {
    this.#tabs.value = chosen;
    for (const name of names) byId(`${name}-editor`).hidden = name !== chosen;
  }
}
