// The browser's own slider, which unlike Streamlit's reports while it is held.

import { add, setAttributes } from "./dom.js";
import { Grip } from "./grip.js";

const MOVING_KEYS = /^(Arrow|Page|Home|End)/;
let count = 0;

export class Slider {
  action = "";
  digits = 0;
  stored = 0;
  /** After Escape the pointer may still be down, and must move nothing. */
  isCalledOff = false;
  grip = new Grip((isCalledOff) => {
    this.isCalledOff = isCalledOff;
    if (isCalledOff) this.show(this.stored);
  });

  /** @param {HTMLElement} parent */
  constructor(parent) {
    const id = `wli-slider-${++count}`;
    const root = add("div", parent, "wli-slider");
    this.label = add("label", root, "", { for: id });
    this.readout = add("span", root, "wli-readout", { "aria-hidden": "true" });
    this.mark = add("span", root, "wli-help", { "aria-hidden": "true", tabindex: "-1" });
    this.help = add("span", root, "wli-tip", { id: `${id}-help`, role: "tooltip" });
    this.input = add("input", root, "", { id, type: "range", "aria-describedby": this.help.id });
    this.mark.append("?");
    this.input.addEventListener("pointerdown", (event) => {
      this.grip.byPointer(event);
      this.isCalledOff = false;
      addEventListener("pointerup", () => setTimeout(() => this.resume()), { once: true });
    });
    this.input.addEventListener("keydown", (event) => {
      if (!MOVING_KEYS.test(event.key)) return;
      this.resume();
      this.grip.byKeys();
    });
    this.input.addEventListener("input", () => {
      this.show(this.isCalledOff ? this.stored : this.input.valueAsNumber);
      if (!this.isCalledOff) this.grip.show(this.action, this.input.valueAsNumber);
    });
  }

  resume() {
    this.isCalledOff = false;
  }

  /** @param {number} value */
  show(value) {
    const { input } = this;
    if (input.valueAsNumber !== value) input.valueAsNumber = value;
    // A link may hold a value between two steps.
    const rounded = value.toFixed(this.digits);
    this.readout.textContent = Math.abs(Number(rounded) - value) < 1e-9 ? rounded : String(value);
    const share = (value - Number(input.min)) / (Number(input.max) - Number(input.min) || 1);
    input.style.setProperty("--share", `${100 * share}%`);
  }

  /** @param {{label: string, help: string, span: number[], value: number, action: string, answered: number}} data */
  update({ label, help, span: [min, max, step], value, action, answered }) {
    [this.action, this.stored] = [action, value];
    this.digits = String(step).split(".")[1]?.length ?? 0;
    this.label.textContent = label;
    this.help.textContent = help;
    setAttributes(this.input, { min, max, step });
    if (!this.grip.isActive && answered >= this.grip.released) this.show(value);
  }

  remove() {
    this.grip.end();
  }
}
