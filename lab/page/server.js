// The requests that the page makes, and what comes back.

/**
 * @typedef {{name: string, description: string, glyphs: string[]}} Machine
 * @typedef {{name: string, machine: string, description: string, deck: string, settings: string}} Example
 * @typedef {{machine: string, deck: string, settings: string}} Submission
 * @typedef {{severity: string, message: string, card: ?number, column: ?number, width: number}} Problem
 * @typedef {{time: number, from: string, text: string}} ConsoleLine
 * @typedef {{machine: string, kind: string, term: string, meaning: string}} Explanation
 *
 * @typedef {{card: ?number, text: string}} Source
 * @typedef {{address: string, word: string, text: string, label: ?string, current: boolean,
 *   breakpoint: boolean, card: ?Source}} Instruction
 * @typedef {{title: string, columns: string[], rows: string[][]}} Panel
 * @typedef {{number: number, text: string, card: ?number, address: ?string}} Breakpoint
 * @typedef {{instructions: number, furthest: number, seconds: number, job: ?string, card: ?Source,
 *   registers: {name: string, value: string}[], code: Instruction[], panels: Panel[],
 *   breakpoints: Breakpoint[], watches: {text: string, value: ?string}[]}} Inspection
 *
 * @typedef {{do: "look" | "pause" | "seek"} | {do: "advance", until?: number} | {do: "manual", on: boolean}
 *   | {do: "command" | "type", text: string}} Action
 * @typedef {object} State
 * @property {"running" | "seeking" | "stopped" | "finished" | "failed" | "waiting" | "limit"} status
 * @property {string} machine
 * @property {string} reply What the debugger has to say.
 * @property {Inspection} inspection
 * @property {ConsoleLine[]} console
 * @property {Problem[]} problems
 * @property {?string} html The view that was asked for.
 */

/** The server would not do it. */
export class Refusal extends Error {
  /** @param {Problem} problem */
  constructor(problem) {
    super(problem.message);
    this.problem = problem;
  }
}

/**
 * @param {string} message
 * @returns {Problem}
 */
export function plainProblem(message) {
  return { severity: "error", message, card: null, column: null, width: 1 };
}

/**
 * @param {string} route
 * @param {object} body
 * @returns {Promise<any>}
 */
async function post(route, body) {
  const isFile = body instanceof Blob;
  const request = fetch(`api/${route}`, {
    method: "POST",
    headers: { "Content-Type": isFile ? "application/octet-stream" : "application/json" },
    body: isFile ? body : JSON.stringify(body),
  });
  const response = await request.catch(() => {
    throw new Refusal(plainProblem("simrun lab does not answer; is it still running?"));
  });
  if (response.ok) return response.json();
  const isJson = response.headers.get("Content-Type") === "application/json";
  throw new Refusal(isJson ? await response.json() : plainProblem(await response.text()));
}

/** @returns {Promise<{machines: Machine[], examples: Example[]}>} */
export const catalogue = async () => (await fetch("api/catalogue")).json();

/**
 * A file's text, read as the command would read it, in whatever encoding it has.
 * @param {Blob} file
 * @returns {Promise<string>}
 */
export const decode = (file) => post("decode", file);

/**
 * Punches the deck and runs nothing.
 * @param {Submission} submission
 * @returns {Promise<{machine: string}>}
 */
export const check = (submission) => post("check", submission);

/**
 * @param {Submission} submission
 * @returns {Promise<{id: string}>}
 */
export const start = (submission) => post("runs", submission);

/**
 * @param {string} id
 * @param {Action} action
 * @param {?string} view
 * @returns {Promise<State>}
 */
export const act = (id, action, view) => post(`runs/${id}`, { action, view });

/**
 * @param {string} text
 * @param {string} machine
 * @returns {Promise<{found: Explanation[], near: Explanation[]}>}
 */
export const explain = (text, machine) => post("explain", { text, machine });
