// Draw a diagonal of weights, or a spectrum. Every entry that the stroke passes takes its height there.

import { cellAt, placeOfCell } from "../cells.js";
import { isAnswered } from "../channel.js";
import { clamp } from "../dom.js";
import { Grip } from "../grip.js";
import { moved } from "./cursor.js";

/** @type {Record<string, number>} */
const NUDGES = { ArrowUp: 0.05, ArrowDown: -0.05 };

export class Stroke {
  keys = "Left and right choose an entry, and up and down change it. Shift with left or right carries its weight on.";
  grip = new Grip(() => {
    this.plot.redraw();
  });
  cursor = 0;
  /** @type {Record<number, number>} The entries drawn that the chart may not show yet. */
  drawn = {};

  /** @param {import("../plot.js").Plot} plot */
  constructor(plot) {
    this.plot = plot;
  }

  /** @returns {{action: string, weights: number[], least: number, most: number, origin: number, step: number}} */
  get facts() {
    return /** @type {any} */ (this.plot.spec.gesture);
  }

  /**
   * A quick pointer skips entries, so those between two places are filled in along a straight line.
   * @param {number[]} from
   * @param {number[]} to
   */
  join([x0, y0], [x1, y1]) {
    const { action, weights, least, most } = this.facts;
    const [first, last] = [x0, x1].map((x) => clamp(Math.round(x), 0, weights.length - 1));
    for (let entry = Math.min(first, last); entry <= Math.max(first, last); entry++) {
      const share = x0 === x1 ? 1 : Math.min((entry - x0) / (x1 - x0), 1);
      // The pointer is leaving this entry sideways, and drew it as it passed.
      if (share < 0 && Math.abs(x1 - x0) > 0.1) continue;
      this.drawn[entry] = Number(clamp(share < 0 ? y1 : y0 + share * (y1 - y0), least, most).toFixed(2));
    }
    this.cursor = last;
    this.grip.show(action, { ...this.drawn });
    this.refresh();
  }

  /** @param {PointerEvent} event */
  placeOf(event) {
    const [x, y] = this.plot.placeOf(event);
    return [cellAt(this.facts, x), y];
  }

  /** @param {PointerEvent} press */
  press(press) {
    let last = this.placeOf(press);
    this.grip.byPointer(press, (event) => {
      const place = this.placeOf(event);
      this.join(last, place);
      last = place;
    });
    this.join(last, last);
    return true;
  }

  /** @param {KeyboardEvent} event */
  key(event) {
    const { weights } = this.facts;
    const from = Math.min(this.cursor, weights.length - 1);
    const next = moved(event, from, weights.length);
    if (next === null && !(event.key in NUDGES)) return false;
    this.cursor = next ?? from;
    if (next === null || event.shiftKey) {
      const weight = (this.drawn[from] ?? weights[from]) + (NUDGES[event.key] ?? 0);
      this.grip.byKeys();
      this.join([from, weight], [this.cursor, weight]);
    }
    this.plot.say(`Entry ${this.cursor}, weight ${this.drawn[this.cursor] ?? weights[this.cursor]}`);
    this.refresh();
    return true;
  }

  refresh() {
    if (!this.grip.isActive && isAnswered()) this.drawn = {};
    const { plot, cursor, drawn } = this;
    const across = (/** @type {number} */ entry) => placeOfCell(this.facts, entry);
    const points = Object.entries(drawn).map(([entry, weight]) => plot.toPixels(across(+entry), weight).join(" "));
    plot.marks.echo.setAttribute("d", points.length ? `M${points.join("L")}h0` : "");
    plot.marks.echo.dataset.echo = "stroke";
    plot.ring(across(cursor), drawn[cursor] ?? this.facts.weights[cursor] ?? 0);
  }
}
