// One mounted chart: its heading, Plotly's drawing, and a layer above it for what must not wait for the server.

import { answers, isHeld } from "./channel.js";
import { add, addShape, clamp, setAttributes, setLabel } from "./dom.js";
import { download } from "./download.js";
import { Paint } from "./gestures/paint.js";
import { Pick } from "./gestures/pick.js";
import { Spoil } from "./gestures/spoil.js";
import { Stroke } from "./gestures/stroke.js";
import { Sweep } from "./gestures/sweep.js";
import { Tones } from "./gestures/tones.js";
import { hidden, Legend, visibility } from "./legend.js";
import { lights, sampleAt } from "./lights.js";
import { request, withdraw } from "./painter.js";
import { AXES, CONFIG, figureOf } from "./plotly.js";
import { movePoints, skeletonOf } from "./points.js";
import { adoptZoom, applyZoom, forgetZoom, resetZoom, zoomBy } from "./zoom.js";

/**
 * @typedef {object} Gesture
 * @property {string} keys How to do it by keyboard, for a screen reader.
 * @property {import("./grip.js").Grip} [grip]
 * @property {(event: PointerEvent) => boolean} press Whether it takes the press from Plotly's zoom.
 * @property {(event: KeyboardEvent) => boolean} key Whether it used the key.
 * @property {() => void} [refresh] Called after each drawing and each answer.
 * @property {() => void} [remove]
 */

/** @type {Record<string, new (plot: Plot) => Gesture>} */
const GESTURES = { paint: Paint, pick: Pick, spoil: Spoil, stroke: Stroke, sweep: Sweep, tones: Tones };
const ZOOM_STEP = 0.6;

export class Plot {
  text = "";
  skeleton = "";
  /** @type {number | null} */
  selected = null;
  /** Whether the ranges may differ from those that Python gave. */
  isSteadied = false;
  /** @type {import("./plotly.js").Spec} */
  spec = /** @type {any} */ (null);
  /** @type {import("./plotly.js").Style} */
  style = /** @type {any} */ (null);
  /** @type {Gesture | null} */
  gesture = null;
  /** The plot's place within the canvas, in pixels. */
  area = { l: 0, t: 0, w: 0, h: 0 };
  size = { width: 0, height: 0 };
  /** @type {any} */
  library = null;
  listening = new AbortController();
  observer = new ResizeObserver(([{ contentRect }]) => {
    this.size = { width: Math.floor(contentRect.width), height: Math.floor(contentRect.height) };
    request(this);
  });

  /**
   * @param {HTMLElement} parent
   * @param {string} name
   */
  constructor(parent, name) {
    this.root = add("figure", parent, "wli-chart", { "data-chart": name });
    const heading = add("figcaption", this.root);
    this.title = add("span", heading, "wli-title");
    this.hint = add("span", heading, "wli-hint");
    /** @type {HTMLElement} */
    this.tools = add("span", heading, "wli-tools");
    this.legend = new Legend(this.root);
    this.frame = add("div", this.root, "wli-frame", { tabindex: "0", role: "application" });
    /** @type {any} */
    this.canvas = add("div", this.frame, "", { style: "position: absolute" });
    this.layer = add("div", this.frame, "wli-layer");
    this.failure = add("div", this.frame, "wli-failure", { role: "alert" });
    this.speech = add("span", this.root, "wli-speech", { "aria-live": "polite" });
    const svg = addShape("svg", this.layer);
    const mark = (/** @type {string} */ kind) => addShape("path", svg, { class: `wli-${kind}` });
    this.marks = { selected: mark("selected"), pointed: mark("pointed"), echo: mark("echo"), cursor: mark("cursor") };
    this.addTool("Zoom in", "⊕", () => zoomBy(this, ZOOM_STEP));
    this.addTool("Download as SVG", "SVG", () => download(this, "svg")).className = "wli-format";
    this.addTool("Download as PNG", "PNG", () => download(this, "png")).className = "wli-format";
    this.addTool("Reset the zoom", "↺", () => resetZoom(this)).className = "wli-reset";
    this.listen();
    this.observer.observe(this.frame);
  }

  /**
   * @param {string} label
   * @param {string} sign
   * @param {() => void} onClick
   */
  addTool(label, sign, onClick) {
    const button = add("button", this.tools, "", { type: "button", title: label, "aria-label": label });
    button.append(sign);
    button.addEventListener("click", () => this.library && onClick());
    return button;
  }

  listen() {
    const { signal } = this.listening;
    /** @type {<Type extends keyof HTMLElementEventMap>(type: Type, then: (event: HTMLElementEventMap[Type]) => void) => void} */
    const on = (type, then) =>
      this.frame.addEventListener(type, (event) => this.library && then(event), { capture: true, passive: false });
    on("pointerdown", (event) => {
      // Alt leaves the drag to Plotly's zoom, and so do the axes.
      if (event.button || event.altKey || !this.holds(event)) return;
      this.pointAt(event);
      if (!this.gesture?.press(event)) return;
      event.preventDefault();
      this.library.Fx.unhover(this.canvas);
    });
    // Plotly would take every touch for a zoom, and the page could not be scrolled.
    on("touchstart", (event) => this.holds(event.touches[0]) && event.stopPropagation());
    on("pointermove", (event) => this.pointAt(event));
    on("pointerleave", (event) => event.target === this.frame && event.pointerType !== "touch" && lights.point(null));
    on("dblclick", () => this.gesture || resetZoom(this));
    on("wheel", (event) => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      const [x, y] = this.pixelsOf(event);
      zoomBy(this, Math.exp(clamp(event.deltaY / 100, -0.5, 0.5)), [x / this.area.w, 1 - y / this.area.h]);
    });
    on("keydown", (event) => {
      if (event.ctrlKey || event.metaKey || event.altKey) return;
      if (event.key === "0") resetZoom(this);
      else if (event.key === "+" || event.key === "-") zoomBy(this, event.key === "+" ? ZOOM_STEP : 1 / ZOOM_STEP);
      else if (!this.gesture?.key(event)) return;
      event.preventDefault();
    });
    visibility.addEventListener("change", () => request(this), { signal });
    answers.addEventListener("answer", () => this.catchUp(), { signal });
  }

  /** @param {PointerEvent} event */
  pointAt(event) {
    lights.point(this.holds(event) ? sampleAt(this, this.placeOf(event)) : null);
  }

  /** @param {{clientX: number, clientY: number}} pointer */
  pixelsOf({ clientX, clientY }) {
    const { left, top } = this.layer.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  /** @param {{clientX: number, clientY: number}} pointer */
  holds(pointer) {
    const [x, y] = this.pixelsOf(pointer);
    return x >= 0 && x <= this.area.w && y >= 0 && y <= this.area.h;
  }

  /**
   * Where a pointer is, in the units of the data. Outside the plot it counts as on its edge.
   * @param {{clientX: number, clientY: number}} pointer
   * @returns {number[]}
   */
  placeOf(pointer) {
    const [x, y] = this.pixelsOf(pointer);
    return this.toData(clamp(x, 0, this.area.w), clamp(y, 0, this.area.h));
  }

  /**
   * @param {number[]} pixels
   * @returns {number[]}
   */
  toData(...pixels) {
    return pixels.map((pixel, axis) => this.canvas._fullLayout[AXES[axis]].p2c(pixel));
  }

  /**
   * @param {number[]} place
   * @returns {number[]}
   */
  toPixels(...place) {
    return place.map((value, axis) => this.canvas._fullLayout[AXES[axis]].c2p(value));
  }

  /** @param {Record<string, unknown>} change What the user did to the axes in Plotly. */
  adopt(change) {
    this.skeleton = "";
    adoptZoom(this, change);
  }

  /** @param {number | null} sample The one that stays lit. */
  select(sample) {
    if (this.selected === sample) return;
    this.selected = sample;
    if (this.library) lights.shineOn(this);
  }

  /** @param {number[]} place Where the keyboard is. */
  ring(...place) {
    const [x, y] = this.toPixels(...place);
    this.marks.cursor.setAttribute("d", `M${x - 7} ${y}a7 7 0 1 0 14 0a7 7 0 1 0 -14 0`);
  }

  redraw() {
    request(this);
  }

  /** @param {string} text */
  say(text) {
    this.speech.textContent = text;
  }

  /** @param {string} message */
  fail(message) {
    if (this.failure.textContent !== message) this.failure.textContent = message;
  }

  /**
   * @param {string} text The specification.
   * @param {import("./plotly.js").Style} style
   */
  update(text, style) {
    if (text === this.text && JSON.stringify(style) === JSON.stringify(this.style)) return;
    const before = this.spec;
    [this.text, this.spec, this.style] = [text, JSON.parse(text), style];
    const { title, gesture } = this.spec;
    if (gesture?.kind !== before?.gesture?.kind) {
      this.gesture?.remove?.();
      this.gesture = gesture ? new GESTURES[gesture.kind](this) : null;
      this.root.dataset.gesture = gesture?.kind ?? "";
    }
    if (title !== before?.title || gesture?.hint !== before?.gesture?.hint) {
      setLabel(this.title, title);
      this.hint.textContent = this.hint.title = gesture?.hint ?? "";
      const name = this.title.textContent ?? "";
      const keys = `${this.gesture?.keys ?? ""} Plus and minus zoom, and 0 resets.`;
      setAttributes(this.frame, { "aria-label": name, "aria-description": keys.trim() });
      this.title.title = name;
    }
    request(this);
  }

  figure() {
    const figure = figureOf(JSON.parse(this.text), this.style, this.size.width, this.size.height);
    for (const trace of figure.data) trace.visible = !hidden.has(trace.name);
    this.root.classList.toggle("wli-zoomed", applyZoom(this, figure.layout));
    this.steady(figure);
    return figure;
  }

  /**
   * While something is held, heights and colours only widen their ranges, and the axes under the pointer stand still.
   * @param {{data: any[], layout: any}} figure
   */
  steady({ data, layout }) {
    this.isSteadied = Boolean(this.library) && isHeld();
    if (!this.isSteadied) return;
    const [old, wanted] = [this.canvas.layout.yaxis.range, layout.yaxis.range];
    if (this.gesture?.grip?.isActive) {
      for (const axis of AXES) layout[axis].range = [...this.canvas.layout[axis].range];
    } else if (wanted && wanted[0] < wanted[1] && !this.spec.aspect) {
      layout.yaxis.range = [Math.min(old[0], wanted[0]), Math.max(old[1], wanted[1])];
    }
    data.forEach((trace, number) => {
      const { zmin, zmax } = this.canvas.data[number] ?? {};
      if (zmin <= trace.zmin && trace.zmax <= zmax) Object.assign(trace, { zmin, zmax });
    });
  }

  catchUp() {
    if (this.isSteadied && !isHeld()) request(this);
    else if (this.root.ariaBusy !== "true") this.gesture?.refresh?.();
  }

  /** @param {any} library */
  async draw(library) {
    if (!this.size.width || !this.size.height) return;
    const figure = this.figure();
    const [before, isMounted] = [this.skeleton, Boolean(this.library)];
    this.skeleton = skeletonOf(figure);
    if (this.skeleton !== before || !movePoints(this.canvas, figure.data)) {
      await library.react(this.canvas, figure.data, figure.layout, isMounted ? undefined : CONFIG);
    }
    if (this.listening.signal.aborted) return;
    if (!isMounted) this.canvas.on("plotly_relayout", (/** @type {any} */ change) => this.adopt(change));
    this.library = library;
    const { l, t, w, h } = this.canvas._fullLayout._size;
    this.area = { l, t, w, h };
    Object.assign(this.layer.style, { left: `${l}px`, top: `${t}px`, width: `${w}px`, height: `${h}px` });
    lights.shineOn(this);
    this.gesture?.refresh?.();
  }

  remove() {
    this.gesture?.grip?.end();
    this.listening.abort();
    this.observer.disconnect();
    this.legend.remove();
    withdraw(this);
    forgetZoom(this);
    lights.forget(this);
    this.library?.purge(this.canvas);
    this.root.remove();
  }
}
