// Finding and making elements. Text is only ever set as text.

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function find(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no ${type.name} #${id}`);
  return found;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/**
 * Makes a form's one field a prompt, with earlier lines on the arrow keys.
 * @param {string} id
 * @param {(line: string) => void} onLine
 */
export function prompt(id, onLine) {
  const field = find(id, HTMLInputElement);
  /** @type {string[]} */
  const earlier = [];
  let place = 0;
  field.form?.addEventListener("submit", (event) => {
    event.preventDefault();
    const line = field.value;
    place = line === "" ? earlier.length : earlier.push(line);
    field.value = "";
    onLine(line);
  });
  field.addEventListener("keydown", (event) => {
    if (event.key !== "ArrowUp" && event.key !== "ArrowDown") return;
    event.preventDefault();
    place = Math.max(0, Math.min(earlier.length, place + (event.key === "ArrowUp" ? -1 : 1)));
    field.value = earlier[place] ?? "";
  });
}
