// Joins the parts of the page to one another and to the keyboard.

import { Desk } from "./desk.js";
import { find, prompt } from "./dom.js";
import { Inspector } from "./inspector.js";
import * as results from "./results.js";
import { Run } from "./run.js";
import * as server from "./server.js";
import { Tabs } from "./tabs.js";

/** @import { Breakpoint, State } from "./server.js" */

const SERVER_VIEWS = ["timeline", "listing", "cards"];

const desk = new Desk(await server.catalogue());
const tabs = new Tabs();
const inspector = new Inspector();
const manual = find("manual", HTMLInputElement);

/** @type {?Run} */
let run = null;
/** The edition of the deck that `run` was started from. */
let runEdition = -1;
/** @type {Promise<?Run>} */
let starting = Promise.resolve(null);

/**
 * @param {State} state
 * @param {?string} view
 * @param {boolean} isMoving
 */
function show(state, view, isMoving) {
  const { inspection } = state;
  results.showLamps(state, isMoving);
  results.showConsole(state.console);
  if (view && state.html !== null) results.showView(view, state.html);
  if (state.reply) inspector.say(state.reply);
  if (state.status === "stopped" && state.reply) tabs.select("debugger");
  if (tabs.current === "debugger") inspector.show(inspection);
  if (runEdition !== desk.edition) return;
  desk.setMachine(state.machine);
  desk.editor.showProblems(state.problems);
  const breakpoints = inspection.breakpoints.flatMap(({ card }) => card ?? []);
  desk.editor.showRun(isMoving ? null : (inspection.card?.card ?? null), breakpoints);
}

function switchOff() {
  run?.discard();
  run = null;
  inspector.clear();
  results.clear();
}

/** Switches a system on with the deck in its reader. Null if the deck is refused. */
async function switchOn() {
  switchOff();
  const edition = desk.cancelCheck();
  const breakpoints = [...desk.editor.breakpoints];
  const started = await server.start(desk.submission).catch((error) => desk.showRefusal(error));
  if (!started || edition !== desk.edition) return null;
  const fresh = new Run(started.id, {
    speed: () => find("speed", HTMLSelectElement).value,
    view: () => (SERVER_VIEWS.includes(tabs.current) ? tabs.current : null),
    show,
    fail: (error) => desk.showRefusal(error),
  });
  [run, runEdition] = [fresh, edition];
  results.offerDownloads(started.id);
  fresh.act({ do: "manual", on: manual.checked });
  for (const card of breakpoints) fresh.act({ do: "command", text: `break ${card}` });
  return fresh;
}

/** The run of the deck as it now is, begun if need be. */
async function currentRun() {
  return run && runEdition === desk.edition ? run : switchOn();
}

async function runFromTheStart() {
  if (!SERVER_VIEWS.includes(tabs.current) && tabs.current !== "debugger") tabs.select("timeline");
  (await switchOn())?.go();
}

function pauseOrContinue() {
  if (run?.isMoving) run.pause();
  else run?.go();
}

/** @param {string} text */
async function debug(text) {
  tabs.select("debugger");
  // Keys that come quickly must all reach the one run that the first of them starts.
  starting = starting.then(currentRun);
  (await starting)?.command(text);
}

/**
 * @param {(breakpoint: Breakpoint) => boolean} isIt
 * @param {string} place
 */
function toggleBreakpoint(isIt, place) {
  const found = run?.state?.inspection.breakpoints.find(isIt);
  run?.act({ do: "command", text: found ? `delete ${found.number}` : `break ${place}` });
}

/** @param {string} text */
async function typeOnTheConsole(text) {
  const typedTo = run ?? (await switchOn());
  const wasAtRest = ["finished", "failed", "waiting", undefined].includes(typedTo?.state?.status);
  await typedTo?.act({ do: "type", text });
  if (wasAtRest) typedTo?.go();
}

/** @param {string} text */
async function explain(text) {
  tabs.select("explain");
  const answer = await server.explain(text, desk.machine).catch((error) => desk.showRefusal(error));
  if (answer) results.showExplanations(text, answer);
}

function toggleWidth() {
  const button = find("wide", HTMLElement);
  button.ariaPressed = String(button.ariaPressed !== "true");
}

/** @type {Record<string, () => unknown>} */
const SHORTCUTS = {
  "Ctrl+Enter": runFromTheStart,
  "Ctrl+Period": pauseOrContinue,
  F7: () => debug("back"),
  F8: () => debug("step"),
  "Shift+F7": () => debug("reverse-continue"),
  "Shift+F8": () => debug("next"),
  F9: () => desk.editor.toggleBreakpoint(),
  "Alt+KeyD": () => find("deck", HTMLElement).focus(),
  "Alt+KeyC": () => find("typed", HTMLElement).focus(),
  "Alt+KeyV": () => tabs.focus(),
  "Alt+KeyW": toggleWidth,
};

document.addEventListener("keydown", (event) => {
  const { ctrlKey, metaKey, altKey, shiftKey, code } = event;
  const keys = [(ctrlKey || metaKey) && "Ctrl", altKey && "Alt", shiftKey && "Shift", code];
  const shortcut = SHORTCUTS[keys.filter(Boolean).join("+")];
  if (!shortcut) return;
  event.preventDefault();
  shortcut();
});

find("run", HTMLElement).addEventListener("click", runFromTheStart);
find("pause", HTMLElement).addEventListener("click", pauseOrContinue);
find("wide", HTMLElement).addEventListener("click", toggleWidth);
manual.addEventListener("change", async () => {
  const wasWaiting = run?.state?.status === "waiting";
  await run?.act({ do: "manual", on: manual.checked });
  if (wasWaiting) run?.go();
});
for (const button of find("debugger", HTMLElement).querySelectorAll("button")) {
  button.addEventListener("click", () => debug(button.dataset.command ?? ""));
}
const history = find("history", HTMLInputElement);
history.addEventListener("change", () => debug(`goto ${history.value}`));
find("console", HTMLElement).addEventListener("click", ({ target }) => {
  const isSelecting = !getSelection()?.isCollapsed;
  if (target instanceof HTMLSpanElement && !isSelecting) explain(target.textContent ?? "");
});
prompt("typed", typeOnTheConsole);
prompt("question", explain);
prompt("command", (text) => {
  inspector.say(`> ${text}`);
  debug(text);
});

desk.onReplace = switchOff;
desk.editor.onBreakpoint = (card) => {
  if (runEdition === desk.edition) toggleBreakpoint((it) => it.card === card, String(card));
};
inspector.onAddress = (address) => toggleBreakpoint((it) => it.address === address, `*${address}`);
tabs.onChange = () => run?.act({ do: "look" });
tabs.select("timeline");
