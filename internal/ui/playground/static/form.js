// The command's tabs and its form, which shows only the fields that it reads.
import { byId } from "./dom.js";
import { readFields, writeFields } from "./fields.js";
import { Tabs } from "./tabs.js";

export class Form {
  #form = byId("form");
  #controls = [...this.#form.querySelectorAll("input, select, textarea")];
  #fields = this.#controls.map((control) => control.id);
  #tabs;
  // rules lists the rules unfolded so far, by number; 0 stands for all of them.
  rules = [];

  // onChoose is called when the user picks a command or a kind of picture.
  constructor(onChoose) {
    const choose = () => {
      this.#showFields();
      onChoose();
    };
    this.#tabs = new Tabs(byId("command-tabs"), choose);
    byId("kind").addEventListener("change", choose);
  }

  get command() {
    return this.#tabs.value;
  }

  get state() {
    return { command: this.command, rules: this.rules, ...readFields(this.#fields) };
  }

  set state(state) {
    this.#tabs.value = state.command;
    this.rules = Array.isArray(state.rules) ? state.rules.filter(Number.isInteger) : [];
    writeFields(this.#fields, state);
    this.#showFields();
  }

  // job is the part of the state that is in sight.
  get job() {
    const shown = this.#controls.filter((control) => !control.disabled).map((control) => control.id);
    return { command: this.command, rules: this.command === "unfold" ? this.rules : [], ...readFields(shown) };
  }

  get ready() {
    return this.#form.checkValidity();
  }

  // blame marks the fields that have errors.
  blame(problems) {
    for (const control of this.#controls) {
      control.ariaInvalid = String(problems.some((p) => p.severity === "error" && p.source === control.id));
    }
  }

  #showFields() {
    const topics = [this.command, this.command === "tree" && byId("kind").value];
    for (const part of this.#form.querySelectorAll("[data-for]")) {
      const wanted = part.tagName === "P" ? [this.command] : topics;
      part.hidden = !part.dataset.for.split(" ").some((topic) => wanted.includes(topic));
    }
    for (const control of this.#controls) control.disabled = control.parentElement.hidden;
    this.blame([]);
  }
}
