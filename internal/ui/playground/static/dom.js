// Builds elements. Strings only ever become text nodes, never markup.

export const byId = (id) => document.getElementById(id);

// element("td.count", {colSpan: 2}, "7") is <td class="count" colspan="2">7</td>.
// A child that is false, undefined or empty is left out, and a list is spread.
export function element(selector, properties = {}, ...children) {
  const [tag, ...classes] = selector.split(".");
  const made = Object.assign(document.createElement(tag), properties);
  made.classList.add(...classes);
  return fill(made, children);
}

export function fill(parent, children) {
  const content = document.createDocumentFragment();
  for (const child of children.flat(Infinity).filter(Boolean)) content.append(child);
  parent.replaceChildren(content);
  return parent;
}

export const button = (label, onclick, properties = {}) =>
  element("button", { type: "button", onclick, ...properties }, label);

export const section = (title, controls, ...content) =>
  element("section", {}, element("div.heading", {}, element("h2", {}, title), element("div.controls", {}, controls)), content);

export const notice = (text) => element("p.notice", {}, text);

export const plural = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

export function download(name, type, text) {
  const href = URL.createObjectURL(new Blob([text], { type }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

let toastTimer;

export function toast(text) {
  byId("toast").textContent = text;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => byId("toast").replaceChildren(), 6000);
}
