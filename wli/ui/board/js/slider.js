// The browser's own slider, which unlike Streamlit's reports while it is held.

import { isShown } from "./channel.js";
import { add, addShape, setAttributes } from "./dom.js";
import { Grip } from "./grip.js";
import { drawTrend, trendsArrive } from "./trends.js";

const MOVING_KEYS = /^(Arrow|Page|Home|End)/;
const FRAME_MILLISECONDS = 220;
let count = 0;

export class Slider {
  action = "";
  digits = 0;
  /** @type {number[]} If any, the track runs over their numbers. */
  stops = [];
  stored = 0;
  helpText = "";
  listening = new AbortController();
  player = 0;
  pausedAt = -Infinity;
  /** After Escape the pointer may still be down, and must move nothing. */
  isCalledOff = false;
  grip = new Grip((isCalledOff) => {
    this.isCalledOff = isCalledOff;
    if (this.player) this.pausedAt = performance.now();
    clearInterval(this.player);
    this.player = 0;
    this.markPlaying();
    if (isCalledOff) this.show(this.stored);
  });

  /** @param {HTMLElement} parent */
  constructor(parent) {
    const id = `wli-slider-${++count}`;
    const root = add("div", parent, "wli-slider");
    /** @type {HTMLButtonElement} */
    this.button = add("button", root, "wli-play", { type: "button" });
    // The press itself has paused it, as any press does.
    this.button.addEventListener("click", () => performance.now() - this.pausedAt > 500 && this.play());
    this.markPlaying();
    this.label = add("label", root, "", { for: id });
    this.readout = add("span", root, "wli-readout", { "aria-hidden": "true" });
    this.mark = add("span", root, "wli-help", { "aria-hidden": "true", tabindex: "-1" });
    this.help = add("span", root, "wli-tip", { id: `${id}-help`, role: "tooltip" });
    this.input = add("input", root, "", { id, type: "range", "aria-describedby": this.help.id });
    this.trend = addShape("svg", root, { class: "wli-trend", viewBox: "0 0 100 100", preserveAspectRatio: "none" });
    trendsArrive.addEventListener("change", () => this.explain(), { signal: this.listening.signal });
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
      const value = this.stops[this.input.valueAsNumber] ?? this.input.valueAsNumber;
      this.show(this.isCalledOff ? this.stored : value);
      if (!this.isCalledOff) this.grip.show(this.action, value);
    });
  }

  explain() {
    this.help.textContent = `${this.helpText} ${drawTrend(this.trend, this.action)}`.trim();
  }

  markPlaying() {
    this.button.ariaLabel = this.player ? "Pause" : "Play";
  }

  play() {
    const { input } = this;
    const go = (/** @type {number} */ value) => {
      this.show(value);
      this.grip.show(this.action, value);
    };
    this.grip.byClock();
    if (input.value === input.max) go(Number(input.min));
    this.player = setInterval(() => {
      if (!isShown()) return;
      if (input.value === input.max) {
        this.grip.end();
        this.pausedAt = -Infinity;
      } else go(input.valueAsNumber + Number(input.step));
    }, FRAME_MILLISECONDS);
    this.markPlaying();
  }

  resume() {
    this.isCalledOff = false;
  }

  /** @param {number} value */
  show(value) {
    const { input } = this;
    const place = this.stops.length ? this.stops.findIndex((stop) => stop >= value) : value;
    if (input.valueAsNumber !== place) input.valueAsNumber = place;
    input.ariaValueText = this.stops.length ? String(value) : null;
    // A link may hold a value between two steps.
    const rounded = value.toFixed(this.digits);
    this.readout.textContent = Math.abs(Number(rounded) - value) < 1e-9 ? rounded : String(value);
    const share = (place - Number(input.min)) / (Number(input.max) - Number(input.min) || 1);
    input.style.setProperty("--share", `${100 * share}%`);
  }

  /** @param {any} data See `slider` in dragging.py. */
  update({ label, help, span: [min, max, step], value, action, answered, plays, stops }) {
    this.button.hidden = !plays;
    this.button.parentElement?.classList.toggle("wli-plays", plays);
    [this.action, this.stored] = [action, value];
    this.digits = String(step).split(".")[1]?.length ?? 0;
    this.label.textContent = label;
    this.helpText = help;
    this.explain();
    this.stops = stops;
    setAttributes(this.input, stops.length ? { min: 0, max: stops.length - 1, step: 1 } : { min, max, step });
    if (!this.grip.isActive && answered >= this.grip.released) this.show(value);
  }

  remove() {
    this.listening.abort();
    this.grip.end();
  }
}
