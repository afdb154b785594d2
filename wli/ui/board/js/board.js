// A grid of charts under one legend. Each chart stays mounted for as long as its name is sent.

import { add } from "./dom.js";
import { Legend } from "./legend.js";
import { phone } from "./phone.js";
import { Plot } from "./plot.js";

/** The room under the charts when they fill the window, and the least height of a stacked chart, in rem. */
const [FOOT, STACKED_HEIGHT] = [0.6, 13];

/**
 * How far down the page an element starts, wherever the page is scrolled to.
 * @param {Element} element
 */
function depthOf(element) {
  let depth = element.getBoundingClientRect().top;
  for (let parent = element.parentElement; parent; parent = parent.parentElement) depth += parent.scrollTop;
  return depth;
}

/**
 * The height at which a grid, and any above or below it that fill the window too, end together at its foot.
 * @param {HTMLElement} grid
 * @param {number} foot
 */
function shareOfWindow(grid, foot) {
  const { left } = grid.getBoundingClientRect();
  const stack = [...document.querySelectorAll(".wli-fills")].filter((one) => one.getBoundingClientRect().left === left);
  const above = stack.slice(0, -1).reduce((sum, one) => sum + one.clientHeight, 0);
  return (innerHeight - foot - depthOf(stack.at(-1) ?? grid) + above) / stack.length;
}

export class Board {
  /** @type {Map<string, Plot>} */
  plots = new Map();
  /** What Python sent last. */
  data = /** @type {any} */ (null);
  observer = new ResizeObserver(() => requestAnimationFrame(() => this.arrange()));
  refresh = () => this.data && this.update(this.data);

  /** @param {HTMLElement} parent */
  constructor(parent) {
    this.root = add("div", parent, "wli-board");
    this.legend = new Legend(this.root);
    this.grid = add("div", this.root, "wli-grid");
    add("div", this.root, "wli-working", { role: "status" }).append("Working… these charts are out of date");
    // Whatever grows or shrinks above the board resizes one of the elements around it.
    for (let around = this.root.parentElement; around; around = around.parentElement) this.observer.observe(around);
    phone.addEventListener("change", this.refresh);
  }

  /** @param {any} data See `show` in grid.py. */
  update(data) {
    const isArranged = JSON.stringify([data.rows, data.room]) === JSON.stringify([this.data?.rows, this.data?.room]);
    this.data = data;
    // On a phone, one legend would be far from most charts, so each has its own part of it.
    this.legend.update({ legend: phone.matches ? [] : data.legend });
    for (const [name, plot] of this.plots) {
      if (name in data.charts) continue;
      plot.remove();
      this.plots.delete(name);
    }
    const css = getComputedStyle(this.root);
    const [colour, font, background] = ["text-color", "font", "background-color"].map((name) =>
      css.getPropertyValue(`--st-${name}`),
    );
    for (const [name, text] of Object.entries(data.charts)) {
      const plot = this.plots.get(name) ?? new Plot(this.grid, name);
      this.plots.set(name, plot);
      plot.update(text, { scale: phone.matches ? 1 : data.scale, colour, font, background });
      const isOwn = (/** @type {any} */ entry) => plot.spec.data.some(({ name }) => name === entry.name);
      plot.legend.update({ legend: phone.matches ? data.legend.filter(isOwn) : [] });
      plot.select(data.selected);
    }
    if (!isArranged) this.arrange();
  }

  arrange() {
    if (!(this.data && this.grid.clientWidth)) return;
    const [rows, { height, narrowest, fill }] = [/** @type {string[]} */ (this.data.rows), this.data.room];
    const rem = Number.parseFloat(getComputedStyle(document.documentElement).fontSize);
    const across = rows[0].split(" ").length;
    const fitting = phone.matches ? 1 : Math.floor(this.grid.clientWidth / (narrowest * rem)) || 1;
    const fits = !phone.matches && rows.every((row) => new Set(row.split(" ")).size <= fitting);
    const count = fits ? rows.length : Math.ceil(this.plots.size / fitting);
    let tall = count * rem * (fits ? height : Math.max(height, STACKED_HEIGHT));
    this.grid.classList.toggle("wli-fills", fill !== null && fitting > 1);
    if (fill !== null && fitting > 1) tall = Math.max(tall, shareOfWindow(this.grid, (FOOT + fill) * rem));
    // On a phone a title and a legend take as many lines as they need, and the plot keeps its height.
    this.grid.style.setProperty("--wli-row", `${Math.max(height, STACKED_HEIGHT)}rem`);
    Object.assign(this.grid.style, {
      height: phone.matches ? "" : `${Math.floor(tall)}px`,
      gridTemplateColumns: `repeat(${fits ? across : fitting}, minmax(0, 1fr))`,
      gridTemplateAreas: fits ? rows.map((row) => `"${row}"`).join(" ") : "",
    });
    for (const [name, plot] of this.plots) plot.root.style.gridArea = fits ? name : "";
  }

  remove() {
    this.observer.disconnect();
    phone.removeEventListener("change", this.refresh);
    this.legend.remove();
    for (const plot of this.plots.values()) plot.remove();
  }
}
