// The deck: a text area under a column ruler, with marks drawn behind its text.

import { find, make } from "./dom.js";

/** @import { Problem } from "./server.js" */

const COLUMNS = 80;
/** Where Tab goes when no card above shows a field: FORTRAN's statement. */
const STATEMENT_COLUMN = 7;
const MOST_PROBLEMS = 100;

export class Editor {
  /** The cards that have a breakpoint, counted from 1. @type {Set<number>} */
  breakpoints = new Set();
  onEdit = () => {};
  /** @type {(card: number) => void} */
  onBreakpoint = () => {};

  #frame = find("editor", HTMLElement);
  #area = find("deck", HTMLTextAreaElement);
  #gutter = find("gutter", HTMLElement);
  #cardCount = 0;
  /** @type {Problem[]} */
  #problems = [];
  /** @type {?number} */
  #current = null;
  #tabLeaves = false;

  constructor() {
    find("ruler", HTMLElement).textContent = ruler();
    this.#area.addEventListener("input", () => this.#edited());
    this.#area.addEventListener("keydown", (event) => this.#key(event));
    document.addEventListener("selectionchange", () => this.#drawMarks());
    this.#gutter.addEventListener("click", (event) => {
      const card = event.target instanceof HTMLElement && Number(event.target.dataset.card);
      if (card) this.toggleBreakpoint(card);
    });
  }

  get text() {
    return this.#area.value;
  }

  set text(text) {
    this.#area.value = text;
    this.#area.setSelectionRange(0, 0);
    this.#frame.scrollTo(0, 0);
    this.breakpoints.clear();
    this.#edited();
  }

  /** Both counted from 1. */
  get caret() {
    const above = this.text.slice(0, this.#area.selectionStart).split("\n");
    return { card: above.length, column: above[above.length - 1].length + 1 };
  }

  /** @param {number} card */
  toggleBreakpoint(card = this.caret.card) {
    const isSet = !this.breakpoints.delete(card);
    if (isSet) this.breakpoints.add(card);
    this.#drawMarks();
    this.onBreakpoint(card);
  }

  /** @param {Problem[]} problems */
  showProblems(problems) {
    const shown = problems.slice(0, MOST_PROBLEMS);
    if (JSON.stringify(shown) === JSON.stringify(this.#problems)) return;
    this.#problems = shown;
    find("problems", HTMLElement).replaceChildren(...shown.map((problem) => this.#entry(problem)));
    this.#drawMarks();
    this.#frame.querySelector(".fault")?.scrollIntoView({ block: "nearest" });
  }

  /**
   * @param {?number} card The card that the processor is at.
   * @param {number[]} breakpoints
   */
  showRun(card, breakpoints) {
    const hasMoved = card !== this.#current;
    this.#current = card;
    this.breakpoints = new Set(breakpoints);
    this.#drawMarks();
    if (hasMoved) this.#frame.querySelector(".current")?.scrollIntoView({ block: "nearest" });
  }

  /** @param {string} text */
  insert(text) {
    this.#area.focus();
    // The only way to insert that Undo can take back.
    document.execCommand("insertText", false, text);
  }

  #edited() {
    const cards = this.text.split("\n");
    const added = cards.length - this.#cardCount;
    const lastUnmoved = this.caret.card - Math.max(added, 0);
    const moved = [...this.breakpoints].map((card) => (card > lastUnmoved ? card + added : card));
    this.breakpoints = new Set(moved.filter((card) => card > 0));
    if (added !== 0) this.#number(cards.length);
    const widest = cards.reduce((most, card) => Math.max(most, card.length), COLUMNS);
    this.#frame.style.setProperty("--columns", String(widest));
    this.#current = null;
    this.#drawMarks();
    this.onEdit();
  }

  /** @param {number} count */
  #number(count) {
    while (this.#cardCount < count) {
      const card = String(++this.#cardCount);
      this.#gutter.appendChild(make("div", {}, card)).dataset.card = card;
    }
    for (; this.#cardCount > count; this.#cardCount--) this.#gutter.lastChild?.remove();
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    if (event.key === "Tab" && !event.shiftKey && !this.#tabLeaves) {
      event.preventDefault();
      const { card, column } = this.caret;
      const above = this.text.split("\n").slice(0, card - 1);
      this.insert(" ".repeat(nextField(above, column) - column));
    }
    this.#tabLeaves = event.key === "Escape";
  }

  #drawMarks() {
    const { card, column } = this.caret;
    find("caret", HTMLElement).textContent = `card ${card}, column ${column}`;
    this.#frame.style.setProperty("--caret", String(column - 1));
    const faults = this.#problems.flatMap((problem) => (problem.card ? fault(problem, problem.card) : []));
    const current = this.#current ? [mark("current", this.#current)] : [];
    find("marks", HTMLElement).replaceChildren(...current, ...faults);
    for (const old of this.#gutter.querySelectorAll(".breakpoint")) old.className = "";
    for (const card of this.breakpoints) this.#gutter.children[card - 1]?.classList.add("breakpoint");
  }

  /** @param {Problem} problem */
  #entry({ severity, message, card, column }) {
    if (!card) return make("li", { className: severity }, message);
    const place = column ? `Card ${card}, column ${column}` : `Card ${card}`;
    const link = make("button", { onclick: () => this.#goTo(card, column ?? 1) }, place);
    return make("li", { className: severity }, link, " ", message);
  }

  /**
   * @param {number} card
   * @param {number} column
   */
  #goTo(card, column) {
    const cards = this.text.split("\n");
    const start = cards.slice(0, card - 1).reduce((sum, text) => sum + text.length + 1, 0);
    const offset = start + Math.min(column - 1, cards[card - 1]?.length ?? 0);
    this.#area.focus({ preventScroll: true });
    this.#area.setSelectionRange(offset, offset);
    this.#gutter.children[card - 1]?.scrollIntoView({ block: "center" });
  }
}

/** As on a coding form: a dot for each column, and every tenth numbered. */
function ruler() {
  const tens = Array.from({ length: COLUMNS / 10 }, (_, index) => String(10 * (index + 1)));
  return tens.map((number) => `····+···${number}`).join("").replace("·", "1");
}

/**
 * The column after `column` where a word starts on the nearest card that has one, as a program
 * drum would have it.
 * @param {string[]} above
 * @param {number} column
 */
function nextField(above, column) {
  for (const card of above.toReversed()) {
    const gap = card.slice(column - 1).search(/ [^ ]/);
    if (gap >= 0) return column + gap + 1;
  }
  return Math.max(STATEMENT_COLUMN, column + 1);
}

/**
 * @param {string} className
 * @param {number} card
 */
function mark(className, card) {
  const made = make("i", { className });
  made.style.setProperty("--card", String(card - 1));
  return made;
}

/**
 * A tint on the card, and a wave under the columns at fault.
 * @param {Problem} problem
 * @param {number} card
 */
function fault({ severity, column, width }, card) {
  const tint = mark(`fault ${severity}`, card);
  if (!column) return [tint];
  const wave = mark(`columns ${severity}`, card);
  wave.style.setProperty("--first", String(column - 1));
  wave.style.setProperty("--width", String(width));
  return [tint, wave];
}
