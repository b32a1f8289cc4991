// Sends a job, and puts its result under the form.
import { Channel } from "./api.js";
import { byId, fill } from "./dom.js";
import { resultViews } from "./results.js";

export class Runner {
  #channel = new Channel();
  #results = byId("results");
  #actions;

  // actions are those of resultViews.
  constructor(actions) {
    this.#actions = actions;
  }

  // run resolves to the result, or to null if the job was stopped.
  async run(job) {
    this.#announce("Working…", true);
    const result = await this.#channel.send(job);
    if (!result) return null;
    const focused = this.#results.contains(document.activeElement) && document.activeElement.id;
    this.#show(resultViews(job, result, this.#actions));
    // The keyboard keeps its place among the rules.
    if (focused) [byId(focused), byId("unfold-all")].find((control) => control && !control.disabled)?.focus();
    this.#announce(result.summary ?? (result.stopped ? "Stopped." : "There is a problem."), false);
    return result;
  }

  // reveal scrolls to the start of the result, which on a narrow page is below the form.
  reveal() {
    this.#results.scrollTo(0, 0);
    byId("progress").scrollIntoView({ block: "start" });
  }

  stop() {
    if (this.#results.ariaBusy === "true") this.clear("Stopped.");
  }

  clear(status) {
    this.#channel.stop();
    this.#show([]);
    this.#announce(status, false);
  }

  // outdate says that the result is of a program that has since changed.
  outdate() {
    this.#channel.stop();
    this.#results.classList.add("stale");
    this.#announce("The program has changed. Ctrl+Enter runs it.", false);
  }

  #show(views) {
    fill(this.#results, views).classList.remove("stale");
  }

  #announce(status, busy) {
    byId("status").textContent = status;
    this.#results.ariaBusy = String(busy);
    byId("stop").hidden = !busy;
  }
}
