// A sample that is pointed at lights up in every chart that holds it, with no trip to the server.
import { placeOfCell } from "./cells.js";

/** @typedef {import("./plot.js").Plot} Plot */

/**
 * The outline of a run of cells along the x axis.
 * @param {Plot} plot
 * @param {import("./cells.js").Cells} cells
 * @param {number[]} ends
 */
export function bandOf(plot, cells, ...ends) {
  const edges = [Math.min(...ends) - 0.5, Math.max(...ends) + 0.5];
  const [left, right] = edges.map((place) => plot.toPixels(placeOfCell(cells, place), 0)[0]);
  return `M${left} 0H${right}V${plot.area.h}H${left}z`;
}

/**
 * The outline of a sample: a band on an axis of samples, or entries of a matrix.
 * @param {Plot} plot
 * @param {number} sample
 */
function outlineOf(plot, sample) {
  const { count, step, index } = plot.spec.samples ?? { count: 0 };
  if (sample >= count) return "";
  if (!index) return bandOf(plot, { step }, sample);
  const cells = index.flatMap((row, i) => row.flatMap((n, j) => (n === sample ? [[i, j]] : [])));
  return cells
    .map(([i, j]) => {
      const [[left, top], [right, bottom]] = [-0.5, 0.5].map((half) => plot.toPixels(j + half, i + half));
      return `M${left} ${top}H${right}V${bottom}H${left}z`;
    })
    .join("");
}

/**
 * @param {Plot} plot
 * @param {number[]} place In the units of the data.
 * @returns {number | null}
 */
export function sampleAt({ spec: { samples } }, [x, y]) {
  if (!samples) return null;
  if (samples.index) return samples.index[Math.round(y)]?.[Math.round(x)] ?? null;
  const sample = Math.round(x / (samples.step ?? 1));
  return sample >= 0 && sample < samples.count ? sample : null;
}

/** @type {Set<Plot>} */
const plots = new Set();
/** @type {number | null} */
let pointed = null;

export const lights = {
  /** @param {Plot} plot */
  shineOn(plot) {
    plots.add(plot);
    plot.marks.pointed.setAttribute("d", pointed === null ? "" : outlineOf(plot, pointed));
    plot.marks.selected.setAttribute("d", plot.selected === null ? "" : outlineOf(plot, plot.selected));
  },

  /** @param {number | null} sample */
  point(sample) {
    if (pointed === sample) return;
    pointed = sample;
    for (const plot of plots) this.shineOn(plot);
  },

  /** @param {Plot} plot */
  forget: (plot) => plots.delete(plot),
};
