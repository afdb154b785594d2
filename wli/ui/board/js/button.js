// A button whose press overtakes a run that is under way, which one of Streamlit's in a fragment would wait for.

import { flushWhenFree, release } from "./channel.js";
import { add } from "./dom.js";

export class Button {
  action = "";

  /** @param {HTMLElement} parent */
  constructor(parent) {
    this.button = add("button", parent, "wli-button", { type: "button" });
    this.button.addEventListener("click", () => release(this.action));
    flushWhenFree();
  }

  /** @param {{label: string, action: string}} data */
  update({ label, action }) {
    [this.button.textContent, this.action] = [label, action];
  }
}
