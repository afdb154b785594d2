// The browser's half of dragging.py. One report is on its way at a time, and the latest value wins.

import { deliver } from "./batch.js";
import { post } from "./outbox.js";

/** @typedef {{id: number, action: string | null, value: unknown}} Report */

/** Charts that wait this many milliseconds for an answer are marked as out of date. */
const PATIENCE = 600;
/** A release waits this long for an answer on its way, since it would cancel that work. */
const RELEASE_WAIT = 250;
/** A release that has no answer is taken for lost if no script runs for this long, and is sent again. */
const LOST_AFTER = 3000;
/** A page that fails never answers, and must not be run for ever. */
const MOST_RESENDS = 3;

// Ids start from the clock, so that they still rise when a reloaded page resumes its session.
let lastId = Date.now();
/** @type {((report: Report) => void) | null} */
let sendHold = null;
/** @type {((reports: Report[]) => void) | null} */
let sendReleases = null;
/** @type {Report | null} */
let waiting = null;
/** @type {Report[]} Each is sent until it is answered, so that a quick second gesture loses no first. */
let releases = [];
let sent = 0;
let sentRelease = 0;
let [releaseTimer, resendTimer] = [0, 0];
let lastChange = "";
/** The id of the latest change if the charts do not show it yet, and since when they have waited. */
let [unshown, waitingSince, lastAnswered] = [0, 0, 0];
let lagTimer = 0;

function markLag() {
  clearTimeout(lagTimer);
  const left = unshown ? waitingSince + PATIENCE - performance.now() : Infinity;
  document.body.classList.toggle("wli-lagging", left <= 0);
  document.body.classList.toggle("wli-waiting", unshown + releases.length > 0);
  document.body.classList.toggle("wli-held", isHeld());
  if (left > 0 && left < Infinity) lagTimer = setTimeout(markLag, left);
}

/**
 * @param {string | null} action
 * @param {unknown} value
 * @returns {[Report, boolean]} The report, and whether it says something new.
 */
function report(action, value) {
  const change = JSON.stringify([action, value]);
  const isNew = change !== lastChange;
  lastChange = change;
  lastId += 1;
  if (!unshown) waitingSince = performance.now();
  if (isNew) unshown = lastId;
  markLag();
  return [{ id: lastId, action, value }, isNew];
}

function sendWaiting() {
  if (!waiting || !sendHold || sent || releases.length) return;
  sent = waiting.id;
  sendHold(waiting);
  waiting = null;
}

function flushReleases() {
  clearTimeout(releaseTimer);
  const last = releases.at(-1);
  if (!last || last.id <= sentRelease) return;
  sentRelease = last.id;
  sendUntilAnswered();
}

/** Streamlit can drop a request, or merge it into a fragment's. The server ignores the releases that it has had. */
function sendUntilAnswered(resends = 0) {
  sendReleases?.(releases);
  clearInterval(resendTimer);
  let idleSince = performance.now();
  resendTimer = setInterval(() => {
    if (!releases.length || resends === MOST_RESENDS) clearInterval(resendTimer);
    else if (document.querySelector('[data-test-script-state="running"]')) idleSince = performance.now();
    else if (performance.now() > idleSince + LOST_AFTER) sendUntilAnswered(resends + 1);
  }, LOST_AFTER / 10);
}

/**
 * A run that is cancelled still finishes a short solve, so later releases wait, and then go together.
 * A long solve shows a button, and can be overtaken.
 */
export function flushWhenFree() {
  if (!sendHold || document.querySelector(".wli-button") || !releases.some(({ id }) => id <= sentRelease))
    flushReleases();
}

/**
 * Show the page with this value, and store nothing.
 * @param {string} action
 * @param {unknown} value
 */
export function hold(action, value) {
  const [held, isNew] = report(action, value);
  if (isNew) waiting = held;
  sendWaiting();
}

/**
 * Store the value: one step of undo, and one new link. With no action, call the gesture off.
 * @param {string | null} action
 * @param {unknown} [value]
 * @returns {number} The id that the answer will carry.
 */
export function release(action, value = null) {
  const [released] = report(action, value);
  releases = [...releases, released];
  lastChange = "";
  markLag();
  clearTimeout(releaseTimer);
  releaseTimer = setTimeout(flushWhenFree, sent && !waiting ? RELEASE_WAIT : 0);
  waiting = null;
  return released.id;
}

/** Whether the charts show everything that was released. */
export const isAnswered = () => !releases.length;

/** Whether the charts show the latest value. */
export const isShown = () => !unshown;

/** Whether a gesture is under way, or its release is still to be answered. */
export const isHeld = () => lastChange !== "" || !isAnswered();

/** Fires "answer" when the page has caught up with a report. */
export const answers = new EventTarget();

// What the user does next, such as Undo, must come after the release.
for (const type of ["pointerdown", "keydown"]) {
  const isOurs = (/** @type {any} */ target) => target.closest?.(".wli-slider, .wli-board");
  addEventListener(type, ({ target }) => isOurs(target) || flushReleases(), { capture: true });
}

// A box of text keeps these keys for its own undo.
addEventListener("keydown", (event) => {
  const [key, target] = [event.key?.toLowerCase(), /** @type {Element} */ (event.target)];
  if (!(event.ctrlKey || event.metaKey) || event.altKey || !["z", "y"].includes(key)) return;
  if (target.closest?.("textarea, input:is([type=text], [type=number]):not([role=combobox])")) return;
  if (lastChange || !document.querySelector(".st-key-undo")) return;
  event.preventDefault();
  release(key === "y" || event.shiftKey ? "redo" : "undo");
});

/** This role is mounted outside the fragment, so that its reports run the whole page. */
export class Releases {
  constructor() {
    [waiting, releases, unshown, sent, lastChange] = [null, [], 0, 0, ""];
    markLag();
  }

  /** @type {import("./main.js").Role["update"]} */
  update(_, call) {
    sendReleases = (reports) => post(call, "reports", reports);
  }
}

/** This role is mounted last in the fragment. Its reports run that alone, and its data says that the run is over. */
export class Holds {
  /** @type {typeof sendHold} */
  send = null;

  /** @type {import("./main.js").Role["update"]} */
  update({ answered, batch }, call) {
    deliver(batch);
    sendHold = this.send = (held) => post(call, "report", held);
    if (answered >= sent) sent = 0;
    releases = releases.filter(({ id }) => id > answered);
    if (answered >= unshown) unshown = 0;
    // An answer in good time starts the wait afresh. A late one shows a value that the pointer left long ago.
    const now = performance.now();
    if (answered > lastAnswered && now - waitingSince < PATIENCE) waitingSince = now;
    lastAnswered = answered;
    markLag();
    answers.dispatchEvent(new Event("answer"));
    // The server starts on the next value while the browser draws this one.
    sendWaiting();
    if (!sent) requestAnimationFrame(() => setTimeout(flushWhenFree));
  }

  remove() {
    if (sendHold !== this.send) return;
    [sendHold, sent] = [null, 0];
    flushReleases();
  }
}
