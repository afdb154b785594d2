// The small curve of error that lies along a slider. It comes from another fragment than its slider does.

import { addShape } from "./dom.js";

/**
 * @typedef {object} Trend
 * @property {[number, number | null, boolean | null][]} points Across and up, from 0 to 1, and whether it succeeds.
 * @property {string} words
 */

/** @type {Record<string, Trend>} */
let trends = {};
/** Fires "change" when new curves have come. */
export const trendsArrive = new EventTarget();

export class Trends {
  /** @param {{trends: Record<string, Trend>}} data By the action of each slider. */
  update(data) {
    trends = data.trends;
    trendsArrive.dispatchEvent(new Event("change"));
  }

  remove() {
    this.update({ trends: {} });
  }
}

/**
 * @param {SVGElement} svg
 * @param {string} action
 * @returns {string} The curve in words; empty if there is none.
 */
export function drawTrend(svg, action) {
  const { points, words } = trends[action] ?? { points: [], words: "" };
  svg.replaceChildren();
  const at = (/** @type {number} */ x, /** @type {number} */ y) => `${100 * x} ${100 * (1 - y)}`;
  points.forEach(([x, y, succeeds], number) => {
    const [lastX, lastY, lastSucceeds] = points[number - 1] ?? [];
    if (y === null) addShape("path", svg, { class: "wli-unsolved", d: `M${at(x, 0)}L${at(x, 1)}` });
    else if (typeof lastY === "number") {
      const kind = succeeds && lastSucceeds ? "wli-recovered" : "wli-missed";
      addShape("path", svg, { class: kind, d: `M${at(lastX, lastY)}L${at(x, y)}` });
    }
  });
  return words;
}
