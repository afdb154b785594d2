// One component, several roles. Streamlit calls `render` whenever a mounted one gets new data or a new theme.

import { place } from "./batch.js";
import { Board } from "./board.js";
import { Button } from "./button.js";
import { Holds, Releases } from "./channel.js";
import { Export } from "./download.js";
import { Legend } from "./legend.js";
import "./navigation.js";
import { Poll } from "./poll.js";
import { Slider } from "./slider.js";
import { Trends } from "./trends.js";
import { Words } from "./words.js";

/**
 * @typedef {object} Call
 * @property {any} data
 * @property {HTMLElement} parentElement
 * @property {(name: string, value: unknown) => void} setStateValue
 *
 * @typedef {object} Role
 * @property {(data: any, call: Call) => void} update
 * @property {() => void} [remove]
 */

/** @type {Record<string, new (parent: HTMLElement) => Role>} */
const ROLES = {
  board: Board,
  button: Button,
  export: Export,
  legend: Legend,
  slider: Slider,
  holds: Holds,
  releases: Releases,
  poll: Poll,
  trends: Trends,
  words: Words,
};

/** @type {WeakMap<HTMLElement, Role>} */
const mounted = new WeakMap();

/** @param {Call} call */
export function render(call) {
  const [[data], { parentElement }] = [call.data, call];
  if (!data.role || !parentElement.isConnected) return undefined;
  const role = mounted.get(parentElement) ?? new ROLES[data.role](parentElement);
  mounted.set(parentElement, role);
  if (data.awaits) place(data.awaits, role);
  else role.update(data, call);
  // Streamlit may also call this for a run that a later one overtook.
  return () => {
    if (!parentElement.isConnected && mounted.delete(parentElement)) role.remove?.();
  };
}
