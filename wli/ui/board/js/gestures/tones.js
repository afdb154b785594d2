// The true tones are handles on the spectrum. A double click adds one, or removes the one under it.

import { isAnswered, release } from "../channel.js";
import { add, clamp } from "../dom.js";
import { Grip } from "../grip.js";

const DOUBLE_MILLISECONDS = 400;
/** A press that moves fewer pixels than the first is a click. One within the second of a tone takes hold of it. */
const [SLACK, REACH] = [4, 13];
/** @type {Record<string, number[]>} As shares of the plot's width and height. */
const NUDGES = { ArrowLeft: [-0.004, 0], ArrowRight: [0.004, 0], ArrowUp: [0, 0.03], ArrowDown: [0, -0.03] };

export class Tones {
  keys = "Tab goes to each tone. The arrows move it, and Delete removes it. Insert adds a tone.";
  grip = new Grip(() => {
    this.plot.redraw();
  });
  /** @type {HTMLButtonElement[]} */
  handles = [];
  /** @type {{number: number, place: number[]} | null} The tone that the chart may not show in its place yet. */
  moved = null;
  /** @type {number[]} Where the dragged tone was taken up. */
  old = [];
  lastPress = { time: -Infinity, pixels: [0, 0] };

  /** @param {import("../plot.js").Plot} plot */
  constructor(plot) {
    this.plot = plot;
    this.button = plot.addTool("Add a tone", "+", () => this.addInWidestGap());
  }

  /** @returns {{action: string, tones: number[][], band: number[], spacing: number | null, isMap: boolean}} */
  get facts() {
    return /** @type {any} */ (this.plot.spec.gesture);
  }

  /** @param {number} number */
  placeOf(number) {
    return this.moved?.number === number ? this.moved.place : this.facts.tones[number];
  }

  /**
   * Where a tone may go: within the band and the plot, and never at zero height. On a map, its height is the
   * frequency down the plane.
   * @param {number[]} place
   */
  confined([frequency, height]) {
    const { band, isMap } = this.facts;
    const top = this.plot.canvas.layout.yaxis.range[1];
    const [low, high] = isMap ? [-0.5, band[1]] : [top / 100, top];
    return [clamp(frequency, band[0], band[1]), clamp(height, low, high)].map((n) => Number(n.toPrecision(5)));
  }

  /**
   * @param {number} number
   * @param {number[]} pixels
   */
  move(number, pixels) {
    this.moved = { number, place: this.confined(this.plot.toData(...pixels)) };
    this.grip.show(this.facts.action, { old: this.old, place: this.moved.place });
    this.refresh();
  }

  addInWidestGap() {
    const { action, band, tones } = this.facts;
    const edges = [...band, ...tones.map(([frequency]) => frequency)].sort((a, b) => a - b);
    const gaps = edges.slice(1).map((edge, place) => edge - edges[place]);
    const widest = gaps.indexOf(Math.max(...gaps));
    const height = tones.reduce((sum, tone) => sum + tone[1], 0) / tones.length;
    release(action, { old: null, place: [edges[widest] + gaps[widest] / 2, height] });
  }

  /** @param {PointerEvent} press */
  press(press) {
    const { plot, lastPress } = this;
    const pixels = plot.pixelsOf(press);
    const away = (/** @type {number[]} */ [x, y], from = pixels) => Math.hypot(x - from[0], y - from[1]);
    const distances = this.handles.map((_, number) => away(plot.toPixels(...this.placeOf(number))));
    const nearest = Math.min(...distances);
    const number = nearest <= REACH * (press.pointerType === "touch" ? 1.6 : 1) ? distances.indexOf(nearest) : null;
    const isDouble = press.timeStamp - lastPress.time < DOUBLE_MILLISECONDS && away(lastPress.pixels) < REACH;
    this.lastPress = { time: isDouble ? -Infinity : press.timeStamp, pixels };
    if (isDouble) {
      const old = number === null ? null : this.placeOf(number);
      release(this.facts.action, { old, place: old ? null : this.confined(plot.placeOf(press)) });
    } else if (number !== null) {
      this.old = this.placeOf(number);
      const start = plot.toPixels(...this.old);
      let hasMoved = false;
      this.handles[number].focus({ preventScroll: true });
      this.grip.byPointer(press, (event) => {
        const now = plot.pixelsOf(event);
        hasMoved ||= away(now) >= SLACK;
        if (!hasMoved) return;
        this.lastPress.time = -Infinity;
        this.move(number, [start[0] + now[0] - pixels[0], start[1] + now[1] - pixels[1]]);
      });
    }
    return isDouble || number !== null;
  }

  /** @param {KeyboardEvent} event */
  key({ key, target, shiftKey, repeat }) {
    const number = this.handles.indexOf(/** @type {HTMLButtonElement} */ (target));
    if (key === "Insert") {
      if (!repeat) this.addInWidestGap();
    } else if (number >= 0 && (key === "Delete" || key === "Backspace")) {
      if (!repeat) release(this.facts.action, { old: this.placeOf(number), place: null });
      this.plot.frame.focus();
    } else if (number >= 0 && key in NUDGES) {
      const [x, y] = this.plot.toPixels(...this.placeOf(number));
      const [across, up] = NUDGES[key].map((share) => share * (shiftKey ? 5 : 1));
      if (!this.grip.isActive) this.old = this.placeOf(number);
      this.grip.byKeys();
      this.move(number, [x + across * this.plot.area.w, y - up * this.plot.area.h]);
    } else return false;
    return true;
  }

  refresh() {
    if (!this.grip.isActive && isAnswered()) this.moved = null;
    const { plot, handles } = this;
    while (handles.length > this.facts.tones.length) handles.pop()?.remove();
    while (handles.length < this.facts.tones.length) handles.push(add("button", plot.layer, "wli-tone"));
    handles.forEach((handle, number) => {
      const [frequency, height] = this.placeOf(number);
      const [x, y] = plot.toPixels(frequency, height);
      handle.style.translate = `${x}px ${y}px`;
      handle.hidden = x < 0 || x > plot.area.w || y < -1 || y > plot.area.h + 1;
      handle.classList.toggle("wli-moved", this.moved?.number === number);
      const place = this.facts.spacing
        ? `Source ${number + 1}: ${frequency.toFixed(2)}°`
        : `Tone ${number + 1}: frequency ${frequency.toFixed(3)}`;
      handle.ariaLabel = handle.title = `${place}, ${this.facts.isMap ? "down" : "height"} ${height.toPrecision(3)}`;
    });
  }

  remove() {
    for (const element of [this.button, ...this.handles]) element.remove();
  }
}
