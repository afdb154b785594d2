// Charts are drawn a few at a time, those in view first, so that the page answers the pointer meanwhile.

import { isShown } from "./channel.js";
import { plotly } from "./plotly.js";

/** @typedef {import("./plot.js").Plot} Plot */

const SLICE_MILLISECONDS = 200;
/** While the charts lag behind a drag, those that may skip steps are drawn no more often than this. */
const YIELD_MILLISECONDS = 450;
/** @type {WeakMap<Plot, number>} */
const drawnAt = new WeakMap();
/** @type {Set<Plot>} */
const queue = new Set();
let isPainting = false;

/** @param {Plot} plot */
function isInView({ root }) {
  const { top, bottom } = root.getBoundingClientRect();
  return bottom > 0 && top < innerHeight;
}

/** @param {Plot} plot */
function isDue(plot) {
  return !plot.spec.yields || isShown() || performance.now() > (drawnAt.get(plot) ?? 0) + YIELD_MILLISECONDS;
}

/**
 * @param {Plot} plot
 * @param {any} library Plotly, or the error that kept it from loading.
 */
async function draw(plot, library) {
  try {
    if (!library?.react) throw new Error(`Plotly did not load (${library?.message}). Reload the page.`);
    await plot.draw(library);
    plot.fail("");
  } catch (error) {
    plot.skeleton = "";
    plot.fail(`This chart could not be drawn: ${/** @type {Error} */ (error)?.message}`);
  }
  plot.root.ariaBusy = String(queue.has(plot));
}

async function paint() {
  isPainting = true;
  const library = await plotly?.catch((error) => error);
  while (queue.size) {
    // Streamlit sends the next value from a timer of its own, which must not wait for this drawing.
    await new Promise((resolve) => setTimeout(() => setTimeout(resolve)));
    const deadline = performance.now() + SLICE_MILLISECONDS;
    const due = [...queue].filter(isDue);
    const inView = due.filter(isInView);
    const drawings = [];
    if (!due.length) await new Promise((resolve) => setTimeout(resolve, 10));
    for (const plot of inView.length ? inView : due) {
      queue.delete(plot);
      drawnAt.set(plot, performance.now());
      drawings.push(draw(plot, library));
      if (performance.now() > deadline) break;
    }
    await Promise.all(drawings);
  }
  isPainting = false;
}

/** @param {Plot} plot */
export function request(plot) {
  queue.add(plot);
  plot.root.ariaBusy = "true";
  if (!isPainting) paint();
}

/** @param {Plot} plot */
export const withdraw = (plot) => queue.delete(plot);

export const isDrawing = () => isPainting;
