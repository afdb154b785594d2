// Streamlit sends all that is reported before its next timer as one request, and runs only the first fragment in it.
// The other reports would never be answered, so each one here waits for a request of its own.

/** @type {(() => void)[]} The first has been handed to Streamlit, and has not left yet. */
const queue = [];

function handOver() {
  try {
    queue[0]();
  } finally {
    // Timers run in order, so this one follows Streamlit's.
    setTimeout(() => {
      queue.shift();
      if (queue.length) handOver();
    });
  }
}

/**
 * @param {import("./main.js").Call} call
 * @param {string} name
 * @param {unknown} value
 */
export function post(call, name, value) {
  if (queue.push(() => call.setStateValue(name, value)) === 1) handOver();
}
