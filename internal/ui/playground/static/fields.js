// A state is a job as the server takes it, and each control's id names its field.
import { byId } from "./dom.js";

// readFields leaves out what is empty.
export function readFields(names) {
  const read = ({ type, checked, valueAsNumber, value }) => ({ checkbox: checked, number: valueAsNumber })[type] ?? value;
  return Object.fromEntries(names.map((name) => [name, read(byId(name))]).filter(([, value]) => value));
}

// writeFields trusts nothing in state, which may come from a link.
export function writeFields(names, state) {
  for (const name of names) {
    const control = byId(name);
    const value = state[name];
    if (control.type === "checkbox") control.checked = value === true;
    else control.value = ["string", "number"].includes(typeof value) ? value : "";
    if (control.selectedIndex === -1) control.selectedIndex = 0;
  }
}
