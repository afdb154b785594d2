// Sweep across a row of cells: samples, or slices of a spectrum. All take the opposite state of the first.

import { cellAt } from "../cells.js";
import { isAnswered } from "../channel.js";
import { clamp } from "../dom.js";
import { Grip } from "../grip.js";
import { bandOf, lights } from "../lights.js";
import { isPress, moved } from "./cursor.js";

export class Sweep {
  keys = "Left and right choose a place. Space switches it, and Shift with an arrow sweeps.";
  grip = new Grip(() => this.refresh());
  cursor = 0;
  /** @type {{first: number, last: number, kept: boolean} | null} */
  span = null;

  /** @param {import("../plot.js").Plot} plot */
  constructor(plot) {
    this.plot = plot;
  }

  /** @returns {{action: string, kept: boolean[], origin: number, step: number, words: string[]}} */
  get facts() {
    return /** @type {any} */ (this.plot.spec.gesture);
  }

  /** @param {number} first */
  begin(first) {
    this.span = { first, last: first, kept: !this.facts.kept[first] };
    this.reach(first);
  }

  /** @param {number} last */
  reach(last) {
    if (!this.span) return;
    this.span = { ...this.span, last };
    this.cursor = last;
    this.grip.show(this.facts.action, this.span);
    this.refresh();
  }

  /** @param {PointerEvent} event */
  under(event) {
    return clamp(Math.round(cellAt(this.facts, this.plot.placeOf(event)[0])), 0, this.facts.kept.length - 1);
  }

  /** @param {PointerEvent} press */
  press(press) {
    this.grip.byPointer(press, (event) => this.reach(this.under(event)));
    this.begin(this.under(press));
    return true;
  }

  /** @param {KeyboardEvent} event */
  key(event) {
    const { kept, words } = this.facts;
    const next = moved(event, this.cursor, kept.length);
    if (next === null && !isPress(event)) return false;
    if ((next === null || event.shiftKey) && !this.grip.isActive) {
      this.grip.byKeys();
      this.begin(Math.min(this.cursor, kept.length - 1));
    }
    this.cursor = next ?? this.cursor;
    if (this.grip.isActive) this.reach(this.cursor);
    if (this.plot.spec.samples) lights.point(this.cursor);
    const isKept = this.grip.isActive ? this.span?.kept : kept[this.cursor];
    this.plot.say(`${words[0]} ${this.cursor}, ${words[isKept ? 1 : 2]}`);
    this.refresh();
    return true;
  }

  refresh() {
    if (!this.grip.isActive && isAnswered()) this.span = null;
    const { span, plot } = this;
    plot.marks.echo.setAttribute("d", span ? bandOf(plot, this.facts, span.first, span.last) : "");
    plot.marks.cursor.setAttribute("d", bandOf(plot, this.facts, this.cursor, this.cursor));
    plot.marks.echo.dataset.echo = span?.kept ? "restore" : "hide";
  }
}
