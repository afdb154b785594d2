// Zoom belongs to the name of an axis and not to a chart, so it outlives redraws and is shared.

import { request } from "./painter.js";
import { AXES } from "./plotly.js";

/**
 * @typedef {import("./plot.js").Plot} Plot
 * @typedef {import("./plotly.js").Axis} Axis
 */

/** @type {Map<string, any[]>} */
const ranges = new Map();
/** @type {Set<Plot>} */
const plots = new Set();

/**
 * @param {Plot} plot
 * @param {Axis} axis
 * @param {any[] | null} range
 */
function set(plot, axis, range) {
  const name = plot.spec.zoom[axis];
  if (range) ranges.set(name, [...range]);
  else if (!ranges.delete(name)) return;
  for (const other of plots) if (Object.values(other.spec.zoom).includes(name)) request(other);
}

/**
 * Put the zoom into a layout, unless the data has moved out of it altogether.
 * @param {Plot} plot
 * @param {any} layout
 * @returns {boolean} Whether the chart is zoomed.
 */
export function applyZoom(plot, layout) {
  plots.add(plot);
  const zoomed = AXES.filter((axis) => {
    const [range, home] = [ranges.get(plot.spec.zoom[axis]), layout[axis].range];
    if (!range) return false;
    if (home && (Math.max(...range) < Math.min(...home) || Math.min(...range) > Math.max(...home))) return false;
    // Ticks that were set for the whole axis might all fall outside.
    layout[axis] = { ...layout[axis], range: [...range], dtick: undefined };
    return true;
  });
  return zoomed.length > 0;
}

/**
 * Take up a zoom or a pan that was made in Plotly.
 * @param {Plot} plot
 * @param {Record<string, unknown>} change
 */
export function adoptZoom(plot, change) {
  const moved = AXES.filter((axis) => Object.keys(change).some((key) => key.startsWith(`${axis}.range`)));
  for (const axis of moved) set(plot, axis, plot.canvas.layout[axis].range);
}

/**
 * @param {Plot} plot
 * @param {number} factor Below 1 zooms in.
 * @param {number[]} [about] The point that stays, as shares of the plot's width and height from the bottom left.
 */
export function zoomBy(plot, factor, about = [0.5, 0.5]) {
  for (const [place, axis] of (plot.spec.aspect ? AXES : AXES.slice(0, 1)).entries()) {
    const scale = plot.canvas._fullLayout[axis];
    const [low, high] = (ranges.get(plot.spec.zoom[axis]) ?? scale.range).map((/** @type {any} */ end) =>
      scale.r2l(end),
    );
    const centre = low + about[place] * (high - low);
    const range = [low, high].map((end) => scale.l2r(centre + factor * (end - centre)));
    set(plot, axis, range);
  }
}

/** @param {Plot} plot */
export function resetZoom(plot) {
  for (const axis of AXES) set(plot, axis, null);
}

/** @param {Plot} plot */
export function forgetZoom(plot) {
  plots.delete(plot);
  const inUse = new Set([...plots].flatMap(({ spec }) => Object.values(spec.zoom)));
  for (const name of ranges.keys()) if (!inUse.has(name)) ranges.delete(name);
}
