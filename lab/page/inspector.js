// The debugger's view: instructions beside their cards, registers, and the machine's own tables.

import { find, make } from "./dom.js";

/** @import { Inspection, Instruction, Panel } from "./server.js" */

const MOST_REPLY_CHARACTERS = 20_000;

export class Inspector {
  /** @type {(address: string) => void} */
  onAddress = () => {};
  /** @type {Map<string, string>} */
  #registersBefore = new Map();
  /** @type {?Inspection} */
  #shown = null;
  /** The titles of the panels that the user has folded away. @type {Set<string>} */
  #folded = new Set();

  /** @param {Inspection} inspection */
  show(inspection) {
    const { instructions, furthest, job } = inspection;
    if (this.#shown && this.#shown.instructions !== instructions) {
      this.#registersBefore = new Map(this.#shown.registers.map(({ name, value }) => [name, value]));
    }
    this.#shown = inspection;
    Object.assign(find("history", HTMLInputElement), { max: furthest, value: instructions });
    const position = `${instructions.toLocaleString("en")} executed`;
    find("position", HTMLElement).textContent = job ? `${job}: ${position}` : position;

    const code = find("code", HTMLElement);
    const rows = inspection.code.flatMap((instruction) => this.#rows(instruction));
    const idle = make("p", { className: "empty" }, "No program has the processor.");
    code.replaceChildren(rows.length > 0 ? make("table", {}, ...rows) : idle);
    code.querySelector(".current")?.scrollIntoView({ block: "nearest" });

    const panels = [watchPanel(inspection), ...inspection.panels].filter(({ rows }) => rows.length > 0);
    const tables = panels.map((panel) => this.#table(panel));
    find("panels", HTMLElement).replaceChildren(this.#registers(inspection), ...tables);
  }

  /** @param {string} text */
  say(text) {
    const replies = find("replies", HTMLElement);
    replies.textContent = `${replies.textContent}${text.trimEnd()}\n`.slice(-MOST_REPLY_CHARACTERS);
    replies.scrollTop = replies.scrollHeight;
  }

  clear() {
    this.#shown = null;
    this.#registersBefore.clear();
    for (const id of ["replies", "code", "panels", "position"]) find(id, HTMLElement).textContent = "";
  }

  /** @param {Instruction} instruction */
  #rows({ address, word, text, label, current, breakpoint, card }) {
    const stop = make("button", { title: "Break here", onclick: () => this.onAddress(address) }, address);
    stop.tabIndex = -1;
    const cells = [stop, word, label ?? "", text].map((content) => make("td", {}, content));
    const row = make("tr", {}, ...cells);
    row.classList.toggle("current", current);
    row.classList.toggle("breakpoint", breakpoint);
    if (!card) return [row];
    const source = make("td", { colSpan: 4 }, make("b", {}, String(card.card ?? "")), ` ${card.text.trim()}`);
    return [make("tr", { className: "source" }, source), row];
  }

  /** @param {Inspection} inspection */
  #registers({ registers }) {
    const entries = registers.map(({ name, value }) => {
      const hasChanged = (this.#registersBefore.get(name) ?? value) !== value;
      return make("div", { className: hasChanged ? "changed" : "" }, make("dt", {}, name), make("dd", {}, value));
    });
    return make("dl", { className: "registers" }, ...entries);
  }

  /** @param {Panel} panel */
  #table({ title, columns, rows }) {
    const head = make("tr", {}, ...columns.map((column) => make("th", {}, column)));
    const body = rows.map((row) => make("tr", {}, ...row.map((cell) => make("td", {}, cell))));
    const open = !this.#folded.has(title);
    const details = make("details", { open }, make("summary", {}, title), make("table", {}, head, ...body));
    details.ontoggle = () => (details.open ? this.#folded.delete(title) : this.#folded.add(title));
    return details;
  }
}

/**
 * @param {Inspection} inspection
 * @returns {Panel}
 */
function watchPanel({ watches }) {
  const rows = watches.map(({ text, value }) => [text, value ?? ""]);
  return { title: "Watches", columns: [], rows };
}
