// The links of navigation.py. A reload would end the visit, and lose Undo and the visitor's own record.

import { PASSING } from "./history.js";

addEventListener("click", (event) => {
  const link = /** @type {Element} */ (event.target).closest?.("a.wli-link");
  if (!(link instanceof HTMLAnchorElement) || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
  event.preventDefault();
  if (link.ariaCurrent === "page") return;
  const target = new URL(link.href);
  target.searchParams.set(PASSING, "1");
  // Streamlit's own parameters for a page in a frame never reach the server.
  for (const [name, value] of new URLSearchParams(location.search)) {
    if (name.startsWith("embed")) target.searchParams.append(name, value);
  }
  // Streamlit opens the page in the address, as it does after Back.
  history.pushState({}, "", target);
  dispatchEvent(new PopStateEvent("popstate"));
});
