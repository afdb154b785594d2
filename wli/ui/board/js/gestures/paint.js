// Paint over the cells of a heat map. All that the brush touches take the opposite state of the first.

import { isAnswered } from "../channel.js";
import { clamp } from "../dom.js";
import { Grip } from "../grip.js";
import { isPress } from "./cursor.js";

/** @type {Record<string, number[]>} */
const MOVES = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export class Paint {
  keys = "The arrows choose a cell. Space switches it, and Shift with an arrow paints.";
  grip = new Grip(() => this.refresh());
  cursor = [0, 0];
  /** @type {Set<number>} The cells painted that the chart may not show yet, counted row by row. */
  cells = new Set();
  keeps = false;

  /** @param {import("../plot.js").Plot} plot */
  constructor(plot) {
    this.plot = plot;
  }

  /** @returns {{action: string, rows: string[], brush: number}} Each row has a 1 for a kept cell. */
  get facts() {
    return /** @type {any} */ (this.plot.spec.gesture);
  }

  /** @param {number[]} place */
  cellAt([x, y]) {
    const { rows } = this.facts;
    return [clamp(Math.round(x), 0, rows[0].length - 1), clamp(Math.round(y), 0, rows.length - 1)];
  }

  /** @param {number[]} cell */
  begin([x, y]) {
    [this.cursor, this.cells, this.keeps] = [[x, y], new Set(), this.facts.rows[y][x] !== "1"];
    this.reach([x, y]);
  }

  /**
   * A quick pointer skips cells, so the brush goes there along a straight line.
   * @param {number[]} cell
   */
  reach([x1, y1]) {
    const [{ action, rows, brush }, [x0, y0]] = [this.facts, this.cursor];
    const [steps, back] = [Math.max(Math.abs(x1 - x0), Math.abs(y1 - y0), 1), Math.floor((brush - 1) / 2)];
    for (let step = 0; step <= steps; step++) {
      const [left, top] = [x0 + ((x1 - x0) * step) / steps - back, y0 + ((y1 - y0) * step) / steps - back];
      for (let bristle = 0; bristle < brush ** 2; bristle++) {
        const [x, y] = this.cellAt([left + (bristle % brush), top + Math.floor(bristle / brush)]);
        this.cells.add(y * rows[0].length + x);
      }
    }
    this.cursor = [x1, y1];
    this.grip.show(action, { cells: [...this.cells], kept: this.keeps });
    this.refresh();
  }

  /** @param {PointerEvent} press */
  press(press) {
    this.grip.byPointer(press, (event) => this.reach(this.cellAt(this.plot.placeOf(event))));
    this.begin(this.cellAt(this.plot.placeOf(press)));
    return true;
  }

  /** @param {KeyboardEvent} event */
  key(event) {
    const move = MOVES[event.key];
    if (!move && !isPress(event)) return false;
    const from = this.cellAt(this.cursor);
    const [x, y] = move ? this.cellAt([from[0] + move[0], from[1] + move[1]]) : from;
    if ((!move || event.shiftKey) && !this.grip.isActive) {
      this.grip.byKeys();
      this.begin(from);
    }
    if (this.grip.isActive) this.reach([x, y]);
    this.cursor = [x, y];
    const isKept = this.grip.isActive ? this.keeps : this.facts.rows[y][x] === "1";
    this.plot.say(`Row ${y}, column ${x}, ${isKept ? "kept" : "missing"}`);
    this.refresh();
    return true;
  }

  /** @param {number[]} cell */
  outline([x, y]) {
    const [[left, top], [right, bottom]] = [-0.5, 0.5].map((half) => this.plot.toPixels(x + half, y + half));
    return `M${left} ${top}H${right}V${bottom}H${left}Z`;
  }

  refresh() {
    if (!this.grip.isActive && isAnswered()) this.cells.clear();
    const [{ echo, cursor }, width] = [this.plot.marks, this.facts.rows[0].length];
    echo.setAttribute("d", [...this.cells].map((n) => this.outline([n % width, Math.floor(n / width)])).join(""));
    echo.dataset.echo = this.keeps ? "restore" : "hide";
    cursor.setAttribute("d", this.outline(this.cellAt(this.cursor)));
  }
}
