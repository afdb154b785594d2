// One legend for many charts. A click on an entry hides the traces of that name, on the whole page.

import { add, addShape, setLabel } from "./dom.js";

/**
 * @typedef {{color: string, dash?: string, symbol?: string, line?: {color?: string}}} Stroke
 * @typedef {{name: string, line?: Stroke, marker?: Stroke}} Entry
 */

/** @type {Record<string, string>} */
const DASHES = { dot: "2 3", dash: "6 4", longdash: "10 4", dashdot: "6 2 2 2" };
/** @type {Record<string, string>} */
const SYMBOLS = {
  circle: "M-4 0a4 4 0 1 0 8 0a4 4 0 1 0 -8 0",
  square: "M-3.5 -3.5h7v7h-7z",
  diamond: "M0 -5L5 0L0 5L-5 0z",
  x: "M0 -2L3 -5L5 -3L2 0L5 3L3 5L0 2L-3 5L-5 3L-2 0L-5 -3L-3 -5z",
  cross: "M-1.5 -5h3v3.5h3.5v3h-3.5v3.5h-3v-3.5h-3.5v-3h3.5z",
  star: "M0 -6L1.4 -1.9H5.7L2.2 0.7L3.5 4.9L0 2.3L-3.5 4.9L-2.2 0.7L-5.7 -1.9H-1.4z",
  pentagon: "M0 -5L4.8 -1.5L2.9 4H-2.9L-4.8 -1.5z",
  hexagon: "M0 -5L4.3 -2.5V2.5L0 5L-4.3 2.5V-2.5z",
  "triangle-up": "M-5 3H5L0 -5z",
  "triangle-down": "M-5 -3H5L0 5z",
  "triangle-left": "M3 -5V5L-5 0z",
  "triangle-right": "M-3 -5V5L5 0z",
};

/** @type {Set<string>} */
export const hidden = new Set();
/** Fires "change" when a name is hidden or shown. */
export const visibility = new EventTarget();
/** @type {Set<Legend>} */
const legends = new Set();

/**
 * @param {Element} parent
 * @param {Entry} entry
 */
function addSwatch(parent, { line, marker }) {
  const swatch = addShape("svg", parent, { viewBox: line ? "-12 -6 24 12" : "-6 -6 12 12", "aria-hidden": "true" });
  if (line) {
    const dashes = DASHES[line.dash ?? ""] ?? "none";
    addShape("path", swatch, { d: "M-12 0H12", stroke: line.color, "stroke-width": 2, "stroke-dasharray": dashes });
  }
  if (marker) {
    const [symbol, open] = (marker.symbol ?? "circle").split("-open");
    const fill = open === undefined ? marker.color : "none";
    addShape("path", swatch, { d: SYMBOLS[symbol] ?? "", fill, stroke: marker.line?.color ?? marker.color });
  }
}

export class Legend {
  shown = "";
  /** @type {Map<string, HTMLElement>} */
  buttons = new Map();

  /** @param {HTMLElement} parent */
  constructor(parent) {
    this.root = add("div", parent, "wli-legend", { role: "group", "aria-label": "Legend" });
    legends.add(this);
  }

  /** @param {{legend: Entry[]}} data */
  update({ legend }) {
    if (this.shown === JSON.stringify(legend)) return;
    this.shown = JSON.stringify(legend);
    this.root.replaceChildren();
    this.buttons.clear();
    for (const entry of legend) {
      const button = add("button", this.root, "", { type: "button", title: "Hide or show" });
      addSwatch(button, entry);
      setLabel(add("span", button), entry.name);
      button.addEventListener("click", () => {
        if (!hidden.delete(entry.name)) hidden.add(entry.name);
        for (const other of legends) other.mark();
        visibility.dispatchEvent(new Event("change"));
      });
      this.buttons.set(entry.name, button);
    }
    this.mark();
  }

  mark() {
    for (const [name, button] of this.buttons) button.ariaPressed = String(!hidden.has(name));
  }

  remove() {
    legends.delete(this);
    for (const name of hidden) if (![...legends].some(({ buttons }) => buttons.has(name))) hidden.delete(name);
  }
}
