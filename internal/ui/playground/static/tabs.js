// A tab list is one stop for the Tab key, and the arrow keys move within it.

export class Tabs {
  #tabs;

  // onChoose is called when the user picks a tab.
  constructor(list, onChoose) {
    this.#tabs = [...list.children];
    const choose = (tab) => {
      this.value = tab.value;
      tab.focus();
      onChoose(tab.value);
    };
    for (const tab of this.#tabs) tab.addEventListener("click", () => choose(tab));
    list.addEventListener("keydown", (event) => {
      const at = this.#tabs.indexOf(event.target);
      const to = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
      if (to === undefined || event.altKey) return;
      event.preventDefault();
      choose(this.#tabs.at(to % this.#tabs.length));
    });
  }

  get value() {
    return this.#tabs.find((tab) => tab.ariaSelected === "true").value;
  }

  // An unknown value selects the first tab.
  set value(value) {
    const chosen = this.tab(value) ?? this.#tabs[0];
    for (const tab of this.#tabs) {
      tab.ariaSelected = String(tab === chosen);
      tab.tabIndex = tab === chosen ? 0 : -1;
    }
  }

  tab(value) {
    return this.#tabs.find((tab) => tab.value === value);
  }
}
