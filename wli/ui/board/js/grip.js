// From press to release: the part that every slider and gesture shares, for mouse, touch and keyboard.

import { hold, release } from "./channel.js";

/** One gesture: any number of values shown, and the last one stored. Escape calls it off. */
export class Grip {
  /** @type {{action: string, value: unknown} | null} */
  #held = null;
  /** @type {AbortController | null} */
  #listening = null;
  /** The id of the last release. */
  released = 0;

  /** @param {(isCalledOff: boolean) => void} [onEnd] */
  constructor(onEnd) {
    this.onEnd = onEnd;
  }

  get isActive() {
    return this.#listening !== null;
  }

  /**
   * Listen on the window, since a redraw may take away the element that was pressed.
   * @param {PointerEvent} press
   * @param {(event: PointerEvent) => void} [onMove]
   */
  byPointer(press, onMove) {
    this.end();
    const options = this.#listen();
    /** @param {(event: PointerEvent) => void} then @returns {(event: PointerEvent) => void} */
    const ofThisPointer = (then) => (event) => event.pointerId === press.pointerId && then(event);
    if (onMove) addEventListener("pointermove", ofThisPointer(onMove), options);
    addEventListener("pointerup", ofThisPointer(this.end.bind(this, false)), options);
    // A touch is cancelled when it turns out to be a scroll.
    addEventListener("pointercancel", ofThisPointer(this.end.bind(this, true)), options);
  }

  /** The gesture lasts until the keys are let go; with Shift, until Shift is. */
  byKeys() {
    if (this.isActive) return;
    addEventListener("keyup", (event) => event.shiftKey || this.end(), this.#listen());
  }

  /** The gesture lasts until the user does anything else, or `end` is called. */
  byClock() {
    this.end();
    const options = this.#listen();
    for (const type of ["pointerdown", "keydown"]) addEventListener(type, () => this.end(), options);
  }

  #listen() {
    this.#listening = new AbortController();
    const options = { signal: this.#listening.signal, capture: true };
    addEventListener("keydown", (event) => event.key === "Escape" && this.end(true), options);
    addEventListener("blur", () => this.end(), { signal: options.signal });
    return options;
  }

  /**
   * @param {string} action
   * @param {unknown} value
   */
  show(action, value) {
    this.#held = { action, value };
    if (this.isActive) hold(action, value);
    else this.end();
  }

  end(isCalledOff = false) {
    const [held, wasActive] = [this.#held, this.isActive];
    this.#listening?.abort();
    [this.#listening, this.#held] = [null, null];
    if (held) this.released = isCalledOff ? release(null) : release(held.action, held.value);
    if (held || wasActive) this.onEnd?.(isCalledOff);
  }
}
