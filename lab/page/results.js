// What a run shows outside the editor and the debugger: lamps, console, views and downloads.

import { find, make } from "./dom.js";

/** @import { ConsoleLine, Explanation, State } from "./server.js" */

const STATUS_WORDS = {
  running: "Running",
  paused: "Paused",
  stopped: "Stopped",
  finished: "Finished",
  failed: "A job failed",
  waiting: "Waiting for you",
  limit: "Limit reached",
};

/** The markup last put in each view, and the console's last lines. @type {Map<string, string>} */
const drawn = new Map();

/** What each part shows before there is a run. */
const BLANKS = ["timeline", "listing", "cards", "console", "status", "clock"].map((id) => {
  const part = find(id, HTMLElement);
  return { part, nodes: [...part.childNodes] };
});

export function clear() {
  drawn.clear();
  for (const { part, nodes } of BLANKS) part.replaceChildren(...nodes);
  find("status", HTMLElement).dataset.state = "ready";
  find("pause", HTMLButtonElement).disabled = true;
  for (const link of find("downloads", HTMLElement).querySelectorAll("a")) link.removeAttribute("href");
}

/**
 * @param {string} name
 * @param {string} content
 */
function isNew(name, content) {
  const hasChanged = drawn.get(name) !== content;
  drawn.set(name, content);
  return hasChanged;
}

/**
 * @param {State} state
 * @param {boolean} isMoving
 */
export function showLamps({ status, inspection }, isMoving) {
  const motion = isMoving ? "running" : "paused";
  const word = status === "running" || status === "seeking" ? motion : status;
  const lamp = find("status", HTMLElement);
  if (lamp.dataset.state !== word) lamp.textContent = STATUS_WORDS[word];
  lamp.dataset.state = word;

  const tenths = Math.floor(inspection.seconds * 10);
  const minutes = String(Math.floor(tenths / 600) % 60).padStart(2, "0");
  const seconds = ((tenths % 600) / 10).toFixed(1).padStart(4, "0");
  find("clock", HTMLElement).textContent = `${Math.floor(tenths / 36_000)}:${minutes}:${seconds}`;

  const pause = find("pause", HTMLButtonElement);
  pause.textContent = isMoving ? "Pause" : "Continue";
  pause.disabled = !["running", "paused", "stopped"].includes(word);
}

/** @param {ConsoleLine[]} lines */
export function showConsole(lines) {
  if (!isNew("console", JSON.stringify(lines))) return;
  const log = find("console", HTMLElement);
  const rows = lines.map(({ time, from, text }) =>
    make("p", { className: from }, make("time", {}, time.toFixed(3)), make("span", {}, text)),
  );
  log.replaceChildren(...rows);
  log.scrollTop = log.scrollHeight;
}

/**
 * Replaces a view, keeping the chart's zoom and place.
 * @param {string} view
 * @param {string} html Written, and escaped, by the code that writes report.html.
 */
export function showView(view, html) {
  if (!isNew(view, html)) return;
  const panel = find(view, HTMLElement);
  const zoom = panel.querySelector(":checked")?.getAttribute("value");
  const left = panel.querySelector(".window")?.scrollLeft ?? 0;
  panel.innerHTML = html;
  const chosen = panel.querySelector(`input[value="${zoom}"]`);
  if (chosen instanceof HTMLInputElement) chosen.checked = true;
  panel.querySelector(".window")?.scrollTo({ left });
}

/** @param {string} runId */
export function offerDownloads(runId) {
  for (const link of find("downloads", HTMLElement).querySelectorAll("a")) {
    link.href = `api/runs/${runId}/${link.dataset.file}`;
    link.download = link.dataset.file ?? "";
  }
}

/**
 * @param {string} question
 * @param {{found: Explanation[], near: Explanation[]}} answer
 */
export function showExplanations(question, { found, near }) {
  const entries = [...found, ...near].flatMap(({ machine, kind, term, meaning }) => [
    make("dt", {}, make("code", {}, term), make("small", {}, `${machine} ${kind}`)),
    make("dd", {}, meaning),
  ]);
  const hint = near.length > 0 ? " These come near it:" : "";
  const nothing = make("p", {}, `Nothing is known as “${question}”.${hint}`);
  find("answers", HTMLElement).replaceChildren(...(found.length > 0 ? [] : [nothing]), ...entries);
}
