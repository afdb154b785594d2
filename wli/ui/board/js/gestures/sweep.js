// Sweep across samples. From a kept sample the sweep hides, from a missing one it restores, and a click does one.

import { isAnswered } from "../channel.js";
import { clamp } from "../dom.js";
import { Grip } from "../grip.js";
import { lights, outlineOf } from "../lights.js";
import { isPress, moved } from "./cursor.js";

export class Sweep {
  keys = "Left and right choose a sample. Space hides or restores it, and Shift with an arrow sweeps.";
  grip = new Grip(() => this.refresh());
  cursor = 0;
  /** @type {{first: number, last: number, kept: boolean} | null} */
  span = null;

  /** @param {import("../plot.js").Plot} plot */
  constructor(plot) {
    this.plot = plot;
  }

  /** @returns {{action: string, kept: boolean[]}} */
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

  /** @param {PointerEvent} press */
  press(press) {
    const step = this.plot.spec.samples?.step ?? 1;
    const under = (/** @type {PointerEvent} */ event) =>
      clamp(Math.round(this.plot.placeOf(event)[0] / step), 0, this.facts.kept.length - 1);
    this.grip.byPointer(press, (event) => this.reach(under(event)));
    this.begin(under(press));
    return true;
  }

  /** @param {KeyboardEvent} event */
  key(event) {
    const { kept } = this.facts;
    const next = moved(event, this.cursor, kept.length);
    if (next === null && !isPress(event)) return false;
    if ((next === null || event.shiftKey) && !this.grip.isActive) {
      this.grip.byKeys();
      this.begin(Math.min(this.cursor, kept.length - 1));
    }
    this.cursor = next ?? this.cursor;
    if (this.grip.isActive) this.reach(this.cursor);
    lights.point(this.cursor);
    const isKept = this.grip.isActive ? this.span?.kept : kept[this.cursor];
    this.plot.say(`Sample ${this.cursor}, ${isKept ? "kept" : "missing"}`);
    return true;
  }

  refresh() {
    if (!this.grip.isActive && isAnswered()) this.span = null;
    const { span, plot } = this;
    const outline = span ? outlineOf(plot, Math.min(span.first, span.last), Math.max(span.first, span.last)) : "";
    plot.marks.echo.setAttribute("d", outline);
    plot.marks.echo.dataset.echo = span?.kept ? "restore" : "hide";
  }
}
