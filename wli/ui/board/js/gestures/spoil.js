// A sweep over samples, in which a kept one can also be dragged up or down. The first movement tells which is meant.

import { isAnswered } from "../channel.js";
import { clamp } from "../dom.js";
import { Grip } from "../grip.js";
import { Sweep } from "./sweep.js";

/** A press that moves fewer pixels than the first is a click. One within the second of a sample may take hold of it. */
const [SLACK, REACH] = [5, 10];
/** A finger that moves up or down sooner is scrolling the page. */
const REST_MILLISECONDS = 300;
/** @type {Record<string, number>} As shares of the plot's height. */
const NUDGES = { ArrowUp: 0.1, ArrowDown: -0.1 };

export class Spoil extends Sweep {
  grip = new Grip((isCalledOff) => this.finish(isCalledOff));
  /** @type {PointerEvent | null} A press on a sample, until it moves. */
  undecided = null;
  /** @type {{sample: number, height: number} | null} The sample that the chart may not show in its place yet. */
  moved = null;
  listening = new AbortController();

  /** @param {import("../plot.js").Plot} plot */
  constructor(plot) {
    super(plot);
    this.keys += " Up and down spoil a kept sample.";
    const keepTouch = (/** @type {TouchEvent} */ event) => {
      if (this.grip.isActive && (this.moved || this.hasRested(event))) event.preventDefault();
    };
    plot.frame.addEventListener("touchmove", keepTouch, { passive: false, signal: this.listening.signal });
  }

  /** @returns {Record<number, number>} Of the kept samples that are drawn. */
  get heights() {
    return /** @type {any} */ (this.facts).heights;
  }

  /** @param {Event} event */
  hasRested({ timeStamp }) {
    return this.undecided !== null && timeStamp - this.undecided.timeStamp > REST_MILLISECONDS;
  }

  /** @param {number} sample */
  pixelsOf(sample) {
    const height = this.moved?.sample === sample ? this.moved.height : this.heights[sample];
    return this.plot.toPixels(sample * this.facts.step, height);
  }

  /**
   * @param {number} sample
   * @param {number} y In pixels.
   */
  move(sample, y) {
    const height = this.plot.toData(0, clamp(y, 0, this.plot.area.h))[1];
    [this.moved, this.cursor] = [{ sample, height }, sample];
    this.grip.show(this.facts.action, this.moved);
    this.refresh();
  }

  /** @param {PointerEvent} press */
  press(press) {
    const [x, y] = this.plot.pixelsOf(press);
    const samples = Object.keys(this.heights).map(Number);
    const places = samples.map((sample) => this.pixelsOf(sample));
    const distances = places.map((place) => Math.hypot(place[0] - x, place[1] - y));
    const nearest = distances.indexOf(Math.min(...distances));
    if (distances[nearest] > REACH * (press.pointerType === "touch" ? 1.6 : 1)) return super.press(press);
    this.grip.byPointer(press, (event) => {
      const [across, down] = [event.clientX - press.clientX, event.clientY - press.clientY];
      if (this.undecided) {
        if (Math.hypot(across, down) < SLACK) return;
        if (Math.abs(across) >= Math.abs(down)) this.begin(this.under(press));
        else if (press.pointerType === "touch" && !this.hasRested(event)) return;
        this.undecided = null;
      }
      if (this.span) this.reach(this.under(event));
      else this.move(samples[nearest], places[nearest][1] + down);
    });
    [this.undecided, this.span, this.moved] = [press, null, null];
    return true;
  }

  /** @param {boolean} isCalledOff */
  finish(isCalledOff) {
    const click = this.undecided;
    this.undecided = null;
    if (click && !isCalledOff) this.begin(this.under(click));
    this.plot.redraw();
  }

  /** @param {KeyboardEvent} event */
  key(event) {
    if (!(event.key in NUDGES && this.cursor in this.heights)) return super.key(event);
    this.grip.byKeys();
    this.move(this.cursor, this.pixelsOf(this.cursor)[1] - NUDGES[event.key] * this.plot.area.h);
    this.plot.say(`Sample ${this.cursor}, moved to ${this.moved?.height.toPrecision(3)}`);
    return true;
  }

  refresh() {
    super.refresh();
    if (!this.grip.isActive && isAnswered()) this.moved = null;
    if (!this.moved) return;
    const { echo } = this.plot.marks;
    echo.setAttribute("d", `M${this.pixelsOf(this.moved.sample).join(" ")}h0`);
    echo.dataset.echo = "spoil";
  }

  remove() {
    this.listening.abort();
  }
}
