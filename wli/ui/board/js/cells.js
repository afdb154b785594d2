// A row of cells along a chart's x axis: samples, weights, or slices of the frequencies.
import { clamp } from "./dom.js";

/**
 * Cell n stands at origin + n·step. With a spacing that is a frequency, and the axis shows its angle in degrees.
 * @typedef {{origin?: number, step?: number, spacing?: number | null}} Cells
 */
const DEGREE = Math.PI / 180;

/**
 * @param {Cells} cells
 * @param {number} x
 */
export function cellAt({ origin = 0, step = 1, spacing }, x) {
  if (!spacing) return (x - origin) / step;
  const frequency = spacing * Math.sin(x * DEGREE);
  return (frequency - Math.round(frequency) - origin) / step;
}

/**
 * @param {Cells} cells
 * @param {number} cell
 */
export function placeOfCell({ origin = 0, step = 1, spacing }, cell) {
  const x = origin + cell * step;
  return spacing ? Math.asin(clamp(x / spacing, -1, 1)) / DEGREE : x;
}
