// A click or a tap picks the sample or the point under it, or else its place. A drag still zooms.

import { release } from "../channel.js";
import { lights, sampleAt } from "../lights.js";
import { isPress, moved } from "./cursor.js";

const [SLACK_PIXELS, REACH_PIXELS] = [5, 20];

export class Pick {
  cursor = 0;

  /** @param {import("../plot.js").Plot} plot */
  constructor(plot) {
    this.plot = plot;
    this.keys = plot.spec.samples || this.points ? "Left and right choose, and Space picks." : "";
  }

  /** @param {unknown} picked */
  pick(picked) {
    if (picked !== null) release(this.plot.spec.gesture?.action ?? null, picked);
  }

  /** @returns {[number, number | null, unknown, string][] | undefined} For each point: x, y (none if any will do), what to report, and its name. */
  get points() {
    return this.plot.spec.gesture?.points;
  }

  /** @param {PointerEvent} press */
  under(press) {
    const { plot, points } = this;
    if (!points) return plot.spec.samples ? sampleAt(plot, plot.placeOf(press)) : plot.placeOf(press);
    const [left, top] = plot.pixelsOf(press);
    const distances = points.map(([x, y]) => {
      const [across, down] = plot.toPixels(x, y ?? 1);
      return Math.hypot(across - left, y === null ? 0 : down - top);
    });
    const nearest = Math.min(...distances);
    return nearest <= (plot.spec.gesture?.reach ?? REACH_PIXELS) ? points[distances.indexOf(nearest)][2] : null;
  }

  /** @param {PointerEvent} press */
  press(press) {
    const pressed = new AbortController();
    const options = { signal: pressed.signal, capture: true };
    const end = (/** @type {PointerEvent} */ { type, clientX, clientY }) => {
      pressed.abort();
      if (type !== "pointerup" || Math.hypot(clientX - press.clientX, clientY - press.clientY) > SLACK_PIXELS) return;
      this.pick(this.under(press));
    };
    addEventListener("pointerup", end, options);
    addEventListener("pointercancel", end, options);
    return false;
  }

  /** @param {KeyboardEvent} event */
  key(event) {
    const count = this.points?.length ?? this.plot.spec.samples?.count;
    const next = count ? moved(event, this.cursor, count) : null;
    if (!count || (next === null && !isPress(event))) return false;
    this.cursor = next ?? this.cursor;
    const point = this.points?.[this.cursor];
    if (next === null && !event.repeat) this.pick(point ? point[2] : this.cursor);
    if (point) this.plot.ring(point[0], point[1] ?? this.plot.toData(0, this.plot.area.h / 2)[1]);
    else lights.point(this.cursor);
    this.plot.say(point ? point[3] : `Sample ${this.cursor}`);
    return true;
  }
}
