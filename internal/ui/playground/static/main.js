// Joins the parts of the page. Its whole state is one plain object, which is
// what an example, a link and an entry of the browser's history each hold. So a
// reload loses nothing, and Back undoes opening an example.
import { fetchExamples } from "./api.js";
import { byId, element, toast } from "./dom.js";
import { readFiles } from "./files.js";
import { Form } from "./form.js";
import { decodeLink, encodeLink } from "./link.js";
import { Runner } from "./runner.js";
import { Sources } from "./sources.js";
import { makeSplitter } from "./splitter.js";

// A pause in typing of this many milliseconds starts a check.
const typingPause = 350;

const sources = new Sources();
const form = new Form(start);
const runner = new Runner({
  describe: (problem) => sources.describe(problem),
  edit: (program) => open({ ...currentState(), program, rules: [], command: "run" }),
  unfold(rules) {
    if (byId("results").ariaBusy === "true") return;
    form.rules = rules;
    run();
  },
});
const examples = await fetchExamples();
let typingTimer;
// The JSON of the state that the link in the address bar, if any, carries.
let linked;

const currentState = () => ({ ...sources.state, ...form.state });

// remember saves the state in the history, and drops a link that is out of date.
function remember() {
  const state = currentState();
  history.replaceState(state, "", JSON.stringify(state) === linked ? location.href : location.pathname);
}

async function run() {
  if (!byId("form").reportValidity()) return;
  remember();
  const result = await runner.run({ ...sources.state, ...form.job, width: pictureWidth() });
  if (result) form.blame(result.problems ?? []);
  return result;
}

// A picture this wide can still be read when it is fitted to the pane.
const pictureWidth = () => Math.round(1.6 * byId("results").clientWidth);

// go is run at the user's own request, and so may scroll the page.
async function go() {
  if (await run()) runner.reveal();
}

// start runs the command if its form is filled in.
function start() {
  remember();
  runner.clear("Fill in the form, then press Go.");
  if (form.ready) run();
}

function show(state) {
  clearTimeout(typingTimer);
  sources.state = form.state = state;
  linked = JSON.stringify(currentState());
  sources.check();
  start();
}

function open(state) {
  remember();
  history.pushState(state, "", location.pathname);
  show(state);
}

async function showLocation() {
  try {
    show(history.state ?? (location.hash ? await decodeLink(location.hash) : examples[0].job));
  } catch (error) {
    show({});
    toast(error.message);
  }
}

async function openFiles({ target }) {
  try {
    const fields = await readFiles(target.files, sources.state.dialect);
    open({ ...currentState(), ...fields, rules: [], command: "tests" in fields ? "tune" : "cases" in fields ? "score" : form.command });
  } catch (error) {
    toast(error.message);
  }
  // Or choosing the same file again would be no change.
  target.value = "";
}

async function share() {
  const state = currentState();
  history.replaceState(state, "", await encodeLink(state));
  linked = JSON.stringify(state);
  try {
    await navigator.clipboard.writeText(location.href);
    toast("Link copied. It carries the program and the command.");
  } catch {
    toast("The link is in the address bar. It carries the program and the command.");
  }
}

makeSplitter(byId("splitter"));
byId("examples").append(...examples.map(({ title }, i) => element("option", { value: i }, title)));
byId("examples").addEventListener("change", ({ target }) => open(examples[target.value].job));
byId("examples").addEventListener("blur", ({ target }) => (target.value = ""));
byId("open").addEventListener("click", () => byId("files").click());
byId("files").addEventListener("change", openFiles);
byId("format").addEventListener("click", () => sources.format());
byId("share").addEventListener("click", share);
byId("stop").addEventListener("click", () => runner.stop());
byId("form").addEventListener("change", remember);
byId("form").addEventListener("submit", (event) => {
  event.preventDefault();
  go();
});
byId("sources").addEventListener("input", () => {
  form.rules = [];
  runner.outdate();
  clearTimeout(typingTimer);
  typingTimer = setTimeout(() => {
    remember();
    sources.check();
    if (form.command === "unfold") run();
  }, typingPause);
});
addEventListener("keydown", (event) => {
  if (event.key === "Escape") runner.stop();
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    go();
  }
});
addEventListener("beforeunload", remember);
addEventListener("popstate", showLocation);
await showLocation();
