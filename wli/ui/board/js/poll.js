// The browser's half of live.py: it asks for the results of long work, but never during a drag or a drawing.

import { isHeld } from "./channel.js";
import { post } from "./outbox.js";
import { isDrawing } from "./painter.js";

const REST_MILLISECONDS = 200;
let [lastInput, isPressed] = [0, false];

// A poll right after Back could be merged with its request, and the server would no longer know that it was Back.
for (const type of ["pointerdown", "pointerup", "pointercancel", "keydown", "keyup", "popstate"]) {
  const note = () => {
    lastInput = performance.now();
    if (type.startsWith("pointer")) isPressed = type === "pointerdown";
  };
  addEventListener(type, note, { capture: true });
}
// When the browser opens a menu of its own, no event says that the press has ended.
addEventListener("pointermove", ({ buttons }) => {
  isPressed &&= buttons > 0;
});

export class Poll {
  timer = 0;

  /** @param {HTMLElement} parent */
  constructor(parent) {
    this.parent = parent;
  }

  /** @type {import("./main.js").Role["update"]} */
  update({ after, run }, call) {
    this.parent.classList.toggle("wli-polling", Boolean(run));
    clearInterval(this.timer);
    if (!run) return;
    // A request can be lost when another run overtakes it, so it is repeated, less often, until an answer comes.
    let askedAt = -Infinity;
    this.timer = setInterval(() => {
      const now = performance.now();
      if (isPressed || isHeld() || isDrawing()) return;
      if (now < lastInput + REST_MILLISECONDS || now < askedAt + 15 * after) return;
      askedAt = now;
      post(call, "tick", Date.now());
    }, after);
  }

  remove() {
    clearInterval(this.timer);
  }
}
