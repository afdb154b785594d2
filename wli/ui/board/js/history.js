// The browser's half of `PASSING` in address.py. Streamlit moves to a page by changing the query and the path in turn,
// so Back would lead to the page that was left, with the settings of the next one. Here a move is one step of history.

export const PASSING = "passing";

const push = history.pushState;
const isMarked = () => new URLSearchParams(location.search).has(PASSING);
/** The path that a move has yet to leave. The mark may go before the path does, or after it. */
let leaving = "";

history.pushState = (...entry) => {
  const path = location.pathname;
  (isMarked() || path === leaving ? history.replaceState : push).apply(history, entry);
  if (location.pathname !== path) leaving = "";
  else if (isMarked()) leaving = path;
};
addEventListener("popstate", () => {
  leaving = "";
});
