// A run on the server. It moves only while the page asks it to.

import * as server from "./server.js";

/** @import { Action, State } from "./server.js" */

const FRAME_MILLISECONDS = 100;
/** "Speeding up" starts at this many times real time, and doubles every second. */
const FIRST_SPEED = 6;

/**
 * @typedef {object} Viewer
 * @property {() => string} speed A multiple of real time, or "rising".
 * @property {() => ?string} view Which of the server's views is in sight.
 * @property {(state: State, view: ?string, isMoving: boolean) => void} show
 * @property {(error: unknown) => void} fail
 */

export class Run {
  /** @type {?State} */
  state = null;
  isMoving = false;
  #viewer;
  #isDiscarded = false;
  /** Requests go one at a time, in order. @type {Promise<unknown>} */
  #lastRequest = Promise.resolve();
  #lastCommand = Promise.resolve();
  /** Counts the calls of `go` and `pause`; only the latest may keep the run moving. */
  #drive = 0;

  /**
   * @param {string} id
   * @param {Viewer} viewer
   */
  constructor(id, viewer) {
    this.id = id;
    this.#viewer = viewer;
  }

  discard() {
    this.#isDiscarded = true;
  }

  /**
   * @param {Action} action
   * @returns {Promise<?State>} Null if it could not be done.
   */
  act(action) {
    const request = this.#lastRequest.then(() => this.#send(action));
    this.#lastRequest = request;
    return request;
  }

  /**
   * Obeys a command once those before it have arrived, so that no quick key is lost.
   * @param {string} text
   */
  command(text) {
    this.#lastCommand = this.#lastCommand.then(async () => {
      const state = await this.act({ do: "command", text });
      if (state?.status === "seeking") await this.go();
    });
  }

  /** Keeps the run moving until it stops of itself or is paused. */
  async go() {
    const drive = ++this.#drive;
    const began = performance.now();
    this.isMoving = true;
    while (drive === this.#drive && this.isMoving) {
      const frame = new Promise((resolve) => setTimeout(resolve, FRAME_MILLISECONDS));
      const isSeeking = this.state?.status === "seeking";
      const until = isSeeking ? undefined : this.#nextMoment((performance.now() - began) / 1000);
      const state = await this.act(isSeeking ? { do: "seek" } : { do: "advance", until });
      if (!state) this.isMoving = false;
      if (this.isMoving && until !== undefined) await frame;
    }
  }

  async pause() {
    this.#drive++;
    this.isMoving = false;
    await this.act({ do: "pause" });
  }

  /**
   * The simulated time at which the next frame ends, if the run is paced.
   * @param {number} elapsed Seconds since it was set going.
   */
  #nextMoment(elapsed) {
    const choice = this.#viewer.speed();
    const speed = choice === "rising" ? FIRST_SPEED * 2 ** elapsed : Number(choice);
    if (speed === Infinity) return undefined;
    return (this.state?.inspection.seconds ?? 0) + (speed * FRAME_MILLISECONDS) / 1000;
  }

  /** @param {Action} action */
  async #send(action) {
    if (this.#isDiscarded) return null;
    try {
      const view = this.#viewer.view();
      const state = await server.act(this.id, action, view);
      if (this.#isDiscarded) return null;
      this.state = state;
      const goesOn = state.status === "seeking" || (state.status === "running" && action.do === "advance");
      if (!goesOn && (action.do === "advance" || action.do === "seek")) this.isMoving = false;
      this.#viewer.show(state, view, this.isMoving);
      return state;
    } catch (error) {
      this.isMoving = false;
      this.#viewer.fail(error);
      return null;
    }
  }
}
