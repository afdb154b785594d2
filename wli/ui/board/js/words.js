// A line of text that changes during a drag. It knows the little of Streamlit's Markdown that verdicts use: bold,
// colours, badges, icons, line breaks and escapes.
import { add } from "./dom.js";

const TOKEN = /\\(.)|:(\w+?)(-badge)?\[|:material\/(\w+):|\*\*|[^\\:*\]\n]+|./gs;

export class Words {
  text = "";

  /** @param {HTMLElement} parent */
  constructor(parent) {
    this.root = add("div", parent, "wli-words");
  }

  /** @param {{text: string, help: string, isError: boolean}} data */
  update({ text, help, isError }) {
    this.root.title = help;
    if (text === this.text) return;
    [this.text, this.root.role] = [text, isError ? "alert" : null];
    this.root.replaceChildren();
    const whole = add("span", this.root);
    /** @type {HTMLElement} */
    let open = whole;
    for (const [token, escaped, colour, badge, icon] of text.matchAll(TOKEN)) {
      if (colour) {
        const style = `color: var(--st-${colour}-text-color); --fill: var(--st-${colour}-background-color)`;
        open = add("span", open, badge ? "wli-badge" : "", { style });
      } else if (icon) add("span", open, "wli-icon", { "aria-hidden": "true", "data-icon": icon });
      else if (token === "**" && open.tagName !== "STRONG") open = add("strong", open);
      else if ((token === "**" || token === "]") && open !== whole) open = open.parentElement ?? whole;
      else if (token === "\n") add("br", open);
      else open.append(escaped ?? token);
    }
  }
}
