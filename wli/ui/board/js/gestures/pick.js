// A click or a tap picks the sample under it or, on a chart of no samples, its place. A drag still zooms.

import { release } from "../channel.js";
import { lights, sampleAt } from "../lights.js";
import { isPress, moved } from "./cursor.js";

const SLACK_PIXELS = 5;

export class Pick {
  cursor = 0;

  /** @param {import("../plot.js").Plot} plot */
  constructor(plot) {
    this.plot = plot;
    this.keys = plot.spec.samples ? "Left and right choose a sample, and Space keeps it lit." : "";
  }

  /** @param {unknown} picked */
  pick(picked) {
    if (picked !== null) release(this.plot.spec.gesture?.action ?? null, picked);
  }

  /** @param {PointerEvent} press */
  press(press) {
    const { plot } = this;
    const pressed = new AbortController();
    const options = { signal: pressed.signal, capture: true };
    const end = (/** @type {PointerEvent} */ { type, clientX, clientY }) => {
      pressed.abort();
      if (type !== "pointerup" || Math.hypot(clientX - press.clientX, clientY - press.clientY) > SLACK_PIXELS) return;
      this.pick(plot.spec.samples ? sampleAt(plot, plot.placeOf(press)) : plot.placeOf(press));
    };
    addEventListener("pointerup", end, options);
    addEventListener("pointercancel", end, options);
    return false;
  }

  /** @param {KeyboardEvent} event */
  key(event) {
    const count = this.plot.spec.samples?.count;
    const next = count ? moved(event, this.cursor, count) : null;
    if (!count || (next === null && !isPress(event))) return false;
    this.cursor = next ?? this.cursor;
    if (next === null && !event.repeat) this.pick(this.cursor);
    lights.point(this.cursor);
    this.plot.say(`Sample ${this.cursor}`);
    return true;
  }
}
