// The row of tabs over the results.

import { find } from "./dom.js";

export class Tabs {
  current = "";
  onChange = () => {};
  #tabs = [...document.querySelectorAll("button")].filter((button) => button.role === "tab");

  constructor() {
    this.#tabs.forEach((tab, index) => {
      const view = tab.dataset.view ?? "";
      tab.setAttribute("aria-controls", view);
      find(view, HTMLElement).setAttribute("aria-labelledby", tab.id);
      tab.addEventListener("click", () => this.select(view));
      tab.addEventListener("keydown", ({ key }) => {
        if (key !== "ArrowLeft" && key !== "ArrowRight") return;
        const next = this.#tabs.at((index + (key === "ArrowLeft" ? -1 : 1)) % this.#tabs.length);
        next?.focus();
        next?.click();
      });
    });
  }

  /** @param {string} view */
  select(view) {
    if (view === this.current) return;
    this.current = view;
    for (const tab of this.#tabs) {
      const isSelected = tab.dataset.view === view;
      tab.ariaSelected = String(isSelected);
      tab.tabIndex = isSelected ? 0 : -1;
      find(tab.dataset.view ?? "", HTMLElement).hidden = !isSelected;
    }
    this.onChange();
  }

  focus() {
    find(`tab-${this.current}`, HTMLElement).focus();
  }
}
