// What the user hands in: the deck, its machine and its settings, and where they come from.

import { find, make } from "./dom.js";
import { Editor } from "./editor.js";
import * as server from "./server.js";

/** @import { Example, Machine, Submission } from "./server.js" */

const FIRST_EXAMPLE = "b5500/mix";
const DRAFT = "simrun-draft";
const CHECK_DELAY_MILLISECONDS = 300;

export class Desk {
  editor = new Editor();
  /** Counts edits, so that an answer about an older deck can be told. */
  edition = 0;
  /** The machine that the deck was last found to be for. */
  machine = "";
  onReplace = () => {};
  #machineChoice = find("machine", HTMLSelectElement);
  #exampleChoice = find("example", HTMLSelectElement);
  #settings = find("job-file", HTMLTextAreaElement);
  #name = find("deck-name", HTMLElement);
  #machines;
  /** The deck as it was opened or saved. */
  #unchanged = "";
  #checkTimer = 0;

  /** @param {{machines: Machine[], examples: Example[]}} catalogue */
  constructor({ machines, examples }) {
    this.#machines = machines;
    this.#list(examples);
    this.editor.onEdit = () => this.#changed();
    this.#machineChoice.addEventListener("change", () => this.#changed());
    this.#settings.addEventListener("input", () => this.#changed());
    this.#exampleChoice.addEventListener("change", () => {
      const example = examples.find(({ name }) => name === this.#exampleChoice.value);
      if (example) this.#replace(example.name, example);
    });
    const picker = find("file", HTMLInputElement);
    picker.addEventListener("change", () => this.#open(picker));
    find("open", HTMLElement).addEventListener("click", () => picker.click());
    find("save", HTMLElement).addEventListener("click", () => this.#save());

    const draft = JSON.parse(localStorage.getItem(DRAFT) ?? "null");
    const first = draft ?? examples.find(({ name }) => name === FIRST_EXAMPLE);
    this.#replace(first.name, first);
    this.#unchanged = draft?.unchanged ?? this.#unchanged;
  }

  /** @returns {Submission} */
  get submission() {
    return { machine: this.#machineChoice.value, deck: this.editor.text, settings: this.#settings.value };
  }

  /** From now on a run speaks for this edition of the deck. */
  cancelCheck() {
    clearTimeout(this.#checkTimer);
    return ++this.edition;
  }

  /** @param {unknown} error */
  showRefusal(error) {
    if (!(error instanceof server.Refusal)) throw error;
    this.editor.showProblems([error.problem]);
  }

  /** @param {Example[]} examples */
  #list(examples) {
    for (const { name, description } of this.#machines) {
      this.#machineChoice.append(make("option", { value: name, title: description }, name));
    }
    /** @type {Map<string, HTMLOptGroupElement>} */
    const groups = new Map();
    for (const { name, description } of examples) {
      const label = name.split("/")[0];
      const group = groups.get(label) ?? this.#exampleChoice.appendChild(make("optgroup", { label }));
      groups.set(label, group);
      group.append(make("option", { value: name }, `${name}: ${description}`));
    }
  }

  /**
   * @param {string} name
   * @param {Submission} submission
   */
  #replace(name, { machine, deck, settings }) {
    const isChanged = this.editor.text !== this.#unchanged;
    if (isChanged && !confirm("Replace the deck? Your changes to it are not saved.")) {
      this.#exampleChoice.value = "";
      return;
    }
    this.onReplace();
    this.#name.textContent = name;
    this.#machineChoice.value = machine;
    this.#settings.value = settings;
    this.editor.text = deck;
    this.#unchanged = this.editor.text;
  }

  /** @param {HTMLInputElement} picker */
  async #open(picker) {
    const file = picker.files?.[0];
    if (!file) return;
    try {
      const deck = await server.decode(file);
      this.#exampleChoice.value = "";
      this.#replace(file.name, { machine: "", deck, settings: "" });
    } catch (error) {
      this.showRefusal(error);
    }
    picker.value = "";
  }

  #save() {
    const href = URL.createObjectURL(new Blob([this.editor.text], { type: "text/plain" }));
    const stem = (this.#name.textContent ?? "").replace(/^.*\/|\.cards$/g, "");
    make("a", { href, download: `${stem}.cards` }).click();
    URL.revokeObjectURL(href);
    this.#unchanged = this.editor.text;
  }

  #changed() {
    const edition = this.cancelCheck();
    this.#checkTimer = setTimeout(() => this.#check(edition), CHECK_DELAY_MILLISECONDS);
    queueMicrotask(() => this.#keepDraft());
  }

  #keepDraft() {
    const draft = { ...this.submission, name: this.#name.textContent, unchanged: this.#unchanged };
    try {
      localStorage.setItem(DRAFT, JSON.stringify(draft));
    } catch {
      // The browser's store is full or switched off. The deck is still on the screen.
    }
  }

  /** @param {number} edition */
  async #check(edition) {
    try {
      const { machine } = await server.check(this.submission);
      this.setMachine(machine);
      if (edition === this.edition) this.editor.showProblems([]);
    } catch (error) {
      if (edition === this.edition) this.showRefusal(error);
    }
  }

  /**
   * Offers the machine's characters that a keyboard lacks.
   * @param {string} machine
   */
  setMachine(machine) {
    if (machine === this.machine) return;
    this.machine = machine;
    const glyphs = this.#machines.find(({ name }) => name === machine)?.glyphs ?? [];
    const keys = glyphs.map((glyph) =>
      make("button", { title: `Punch ${glyph}`, onclick: () => this.editor.insert(glyph) }, glyph),
    );
    find("glyphs", HTMLElement).replaceChildren(...keys);
  }
}
