// A button that interrupts the run that is under way. Streamlit's own button, in a fragment, would wait for its end.

import { flushWhenFree, release } from "./channel.js";
import { add } from "./dom.js";

export class Button {
  action = "";

  /** @param {HTMLElement} parent */
  constructor(parent) {
    this.button = add("button", parent, "wli-button", { type: "button" });
    this.button.addEventListener("click", () => release(this.action));
    flushWhenFree();
    document.body.classList.add("wli-solving");
  }

  remove() {
    document.body.classList.toggle("wli-solving", Boolean(document.querySelector(".wli-button")));
  }

  /** @param {{label: string, action: string}} data */
  update({ label, action }) {
    [this.button.textContent, this.action] = [label, action];
  }
}
