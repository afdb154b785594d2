// What differs on a screen that is too narrow for two columns.

/** The style sheets have the same width. */
export const phone = matchMedia("(max-width: 640px)");

/**
 * A lesson's charts lie under its question, out of sight. So a prediction brings up the first, which shows the answer.
 * @param {MouseEvent} event
 */
function revealAnswer({ target }) {
  const isPrediction = target instanceof Element && target.closest(".st-key-lesson-question :is(label, button)");
  const lesson = document.querySelector(".st-key-lesson");
  if (!(isPrediction && lesson && phone.matches)) return;
  // The lesson grows when the server's answer comes, and pushes the chart down again.
  const observer = new ResizeObserver(() =>
    lesson.querySelector(".wli-chart")?.scrollIntoView({ block: "nearest", behavior: "smooth" }),
  );
  observer.observe(lesson);
  for (const type of ["pointerdown", "wheel", "keydown"]) {
    document.addEventListener(type, () => observer.disconnect(), { once: true, capture: true });
  }
}

document.addEventListener("click", revealAnswer, { capture: true });
